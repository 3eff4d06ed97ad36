package serve

// What every route shares: its headers, its refusals, its line in the log and its metrics.

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"maps"
	"net/http"
	"strconv"
	"strings"
	"time"
)

const (
	jsonType = "application/json"
	// Trusted Types make the browser refuse any string as markup or script.
	contentPolicy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
		"base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'"
	// statusClientLeft is never sent. It is nginx's number, for the log and the metrics.
	statusClientLeft = 499
)

var commonHeaders = http.Header{
	"Content-Security-Policy": {contentPolicy},
	"X-Content-Type-Options":  {"nosniff"},
	"Cache-Control":           {"no-store"},
}

// A refusal is an error that a client is told of. Its reason may quote the request, and so is never logged.
type refusal struct {
	status int
	reason string
}

func refuse(status int, format string, values ...any) *refusal {
	return &refusal{status, fmt.Sprintf(format, values...)}
}

func (r *refusal) Error() string { return r.reason }

var (
	errClientLeft = refuse(statusClientLeft, "the client has left")
	errInternal   = refuse(http.StatusInternalServerError, "the server failed; its log has the cause")
)

// An exchange is a request and its answer.
type exchange struct {
	http.ResponseWriter
	request *http.Request
	control *http.ResponseController

	unread                  bool // some of the request's body
	status                  int  // 0 until the answer has begun
	received, sent, queries int64
}

// send answers in one piece.
func (e *exchange) send(status int, contentType string, content []byte) error {
	e.Header().Set("Content-Length", strconv.Itoa(len(content)))
	e.begin(status, contentType)
	return e.write(content)
}

func sendJSON[T any](e *exchange, status int, value T) error {
	content, err := json.Marshal(value)
	if err != nil {
		return err
	}
	return e.send(status, jsonType, append(content, '\n'))
}

func (e *exchange) begin(status int, contentType string) {
	e.status = status
	e.Header().Set("Content-Type", contentType)
	e.WriteHeader(status)
}

func (e *exchange) write(p []byte) error {
	n, err := e.Write(p)
	if e.sent += int64(n); err != nil {
		return errClientLeft
	}
	return nil
}

// allowWriting gives the next write some time. It fails only on a closed connection, and then so does the write.
func (e *exchange) allowWriting(limit time.Duration) {
	_ = e.control.SetWriteDeadline(time.Now().Add(limit))
}

func splitPattern(pattern string) (method, address string) {
	method, address, _ = strings.Cut(pattern, " ")
	return method, strings.TrimSuffix(address, "{$}")
}

func (s *Server) handle(g *guard, route route) http.Handler {
	_, address := splitPattern(route.pattern)
	meter := s.metrics.route(address)
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		start := time.Now()
		e := &exchange{ResponseWriter: w, request: r, control: http.NewResponseController(w), unread: r.ContentLength != 0}
		maps.Copy(w.Header(), commonHeaders)
		err := g.admit(e, route.public)
		if err == nil {
			err = route.answer(e)
		}

		status, cutOff := e.status, err != nil && e.status != 0
		if err != nil {
			told, known := errors.AsType[*refusal](err)
			if !known {
				told = errInternal
				s.config.Log.Error("a request failed", "route", address, "error", err)
			}
			status = told.status
			e.fail(told)
		}
		elapsed := time.Since(start)
		meter.count(e, status, elapsed)
		s.logRequest(e, address, status, cutOff, elapsed)
		if cutOff {
			panic(http.ErrAbortHandler) // ends the connection without the chunk that marks a whole answer
		}
		if err != nil && e.unread {
			e.linger()
		}
	})
}

// fail tells the client, as well as can be done. Nothing is left to do if that fails too.
func (e *exchange) fail(r *refusal) {
	if e.status != 0 {
		e.breakOff(r)
		return
	}
	if r.status == http.StatusTooManyRequests || r.status == http.StatusServiceUnavailable {
		e.Header().Set("Retry-After", "1")
	}
	if e.unread {
		e.Header().Set("Connection", "close") // or net/http would wait for the body before it answers
	}
	e.allowWriting(stallTime)
	_ = sendJSON(e, r.status, struct {
		Error string `json:"error"`
	}{r.reason})
}

// linger drops the rest of a refused request. Many clients send all before they read, and would otherwise see
// a broken pipe in place of the refusal.
func (e *exchange) linger() {
	const lingerTime = 2 * time.Second
	if e.control.Flush() == nil && e.control.SetReadDeadline(time.Now().Add(lingerTime)) == nil {
		_, _ = io.Copy(io.Discard, e.request.Body)
	}
}

// logRequest leaves out all that the client wrote, since any of it could be a sequence.
func (s *Server) logRequest(e *exchange, address string, status int, cutOff bool, elapsed time.Duration) {
	level, message := slog.LevelInfo, "request"
	if cutOff {
		message = "request cut off"
	}
	if cutOff || status >= http.StatusBadRequest {
		level = slog.LevelWarn
	}
	s.config.Log.LogAttrs(e.request.Context(), level, message,
		slog.String("route", address), slog.Int("status", status), slog.String("client", e.request.RemoteAddr),
		slog.Int64("queries", e.queries), slog.Int64("received", e.received), slog.Int64("sent", e.sent),
		slog.Int64("microseconds", elapsed.Microseconds()))
}
