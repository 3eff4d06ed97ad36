package serve

import (
	"context"
	"errors"
	"net/http"
	"strings"

	"github.com/rambo/rambo/engine"
	"github.com/rambo/rambo/internal/input"
)

const behindWarning = "the index has changed, but its newest state is not open; this answer is from the one before"

func (s *Server) search(e *exchange) error {
	var options engine.ReportOptions
	if err := searchParameters.parse(e.request, &options); err != nil {
		return err
	}
	queries := body{limit: s.config.MaxBody, budget: s.bodies}
	defer queries.release()
	if err := queries.receive(e, s.config.Timeout); err != nil {
		return err
	}

	ctx, cancel := context.WithCancelCause(e.request.Context())
	defer cancel(nil)
	slot, running, err := s.slots.take(cancel)
	if err != nil {
		return err
	}
	defer s.slots.give(slot)
	// Threads beyond a search's share would add only to the output that it holds.
	options.Threads = max(1, s.config.Threads/running)

	ctx, stop := context.WithTimeoutCause(ctx, s.config.Timeout, s.tooLong)
	defer stop()
	out := newOutput(ctx, e, slot, options.Format)
	err = out.finish(s.report(ctx, cancel, out, &queries, options))
	return s.explain(ctx, err)
}

func (s *Server) report(ctx context.Context, cancel context.CancelCauseFunc, out *output, queries *body, options engine.ReportOptions) error {
	sources, err := queries.sources(ctx)
	if err != nil {
		return err
	}
	state, behind, err := s.keeper.acquire()
	if err != nil {
		return err
	}
	defer state.release()
	defer context.AfterFunc(state.unfolded, func() { cancel(errFolding) })()
	if options.Warn = out.warn; behind {
		out.warn(behindWarning)
	}
	summary, err := state.library.Report(ctx, out, sources, options)
	out.exchange.queries = summary.Queries
	return err
}

// explain turns the errors that are the client's business into refusals.
func (s *Server) explain(ctx context.Context, err error) error {
	if err == nil {
		return nil
	}
	if ctx.Err() != nil {
		if cause, ours := errors.AsType[*refusal](context.Cause(ctx)); ours {
			return cause
		}
		return errClientLeft
	}
	if errors.Is(err, engine.ErrDamaged) || errors.Is(err, engine.ErrTruncated) {
		s.config.Log.Error("cannot read the index", "error", err)
		return errUnreadable
	}
	if _, bad := errors.AsType[*input.Error](err); bad || errors.Is(err, engine.ErrOptions) {
		return &refusal{http.StatusBadRequest, reword(err.Error())}
	}
	return err
}

// reword suits a message of the command to the server.
var reword = strings.NewReplacer("standard input", "the input").Replace
