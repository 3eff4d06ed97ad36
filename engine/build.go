package engine

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/rambo/rambo/format"
	"github.com/rambo/rambo/internal/build"
	"github.com/rambo/rambo/internal/input"
	"github.com/rambo/rambo/internal/plan"
	"github.com/rambo/rambo/internal/store"
)

var errNoDocuments = errors.New("there are no documents to index")

// Build writes an index of the inputs to path. The same documents and options give the same bytes, whatever
// the resources. If it fails or is cancelled it leaves nothing behind, and a file that was at path is unharmed.
func Build(ctx context.Context, path string, in Inputs, options Options) error {
	request, err := options.request()
	if err != nil {
		return err
	}
	if err := store.CheckTarget(path, options.Force); err != nil {
		return err
	}
	c, err := newReading(in, request.Parameters, options.Resources).sparing(path).collectAll(ctx)
	if err != nil {
		return err
	}
	defer c.discard()
	catalog, err := c.plan(ctx, request)
	if err != nil {
		return err
	}
	return c.write(ctx, path, catalog, options.Force)
}

// Plan reads the inputs once, and describes the index that Build would write.
func Plan(ctx context.Context, in Inputs, options Options) (*Info, error) {
	request, err := options.request()
	if err != nil {
		return nil, err
	}
	c, err := newReading(in, request.Parameters, options.Resources).collectAll(ctx)
	if err != nil {
		return nil, err
	}
	defer c.discard()
	catalog, err := c.plan(ctx, request)
	if err != nil {
		return nil, err
	}
	header, err := catalog.WriteSections(nowhere{}, format.PageAlign(catalog.BlocksEnd()))
	if err != nil {
		return nil, err
	}
	info := describe(catalog, header)
	info.BuildMemory = c.job(catalog).Needs()
	return info, nil
}

type nowhere struct{}

func (nowhere) WriteAt(p []byte, _ int64) (int, error) { return len(p), nil }

// buildPart writes an index of new documents that can be merged into the one that like describes.
func buildPart(ctx context.Context, path string, in Inputs, like *format.Catalog, resources Resources) error {
	c, err := newReading(in, like.Parameters, resources).collectAll(ctx)
	if err != nil {
		return err
	}
	defer c.discard()
	for _, name := range c.documents.Names {
		if _, found := like.Documents.Find(name); found {
			return fmt.Errorf("%w: the index already has %s", ErrDuplicate, name)
		}
	}
	if err := c.sketch(ctx, like.Scheme); err != nil {
		return err
	}
	if len(c.kept) == 0 {
		return errNoDocuments
	}
	c.warnOfEmpty(like.Scheme)
	catalog, err := plan.Addition(like, c.documents)
	if err != nil {
		return err
	}
	return c.write(ctx, path, catalog, false)
}

// request checks the options and settles the hash scheme.
func (o *Options) request() (plan.Request, error) {
	// Numbers that do not fit a byte become one that is refused.
	narrow := func(n int) uint8 { return uint8(min(uint(n), math.MaxUint8)) }
	r := plan.Request{Tables: o.Tables, Cells: o.Cells, Rows: o.Rows, MaxSize: o.MaxSize, Locality: o.Locality}
	r.Scheme = format.Scheme{Alphabet: o.Alphabet, Hashing: o.Hashing, K: narrow(o.K), Hashes: narrow(o.Hashes)}
	r.Layout, r.FPR = o.Layout, o.FPR
	switch {
	case o.Alphabet != Text && len(o.StopWords) > 0:
		return r, invalid(errors.New("only text has stop words"))
	case o.Alphabet == Text && o.StopWords == nil:
		r.StopWords = input.DefaultStopWords()
	case o.Alphabet == Text:
		r.StopWords = input.CleanStopWords(o.StopWords)
	}
	err := r.Complete()
	return r, invalid(err)
}

func (c *collection) plan(ctx context.Context, request plan.Request) (*format.Catalog, error) {
	if err := c.sketchFor(ctx, &request); err != nil {
		return nil, err
	}
	if len(c.kept) == 0 {
		return nil, errNoDocuments
	}
	c.warnOfEmpty(request.Scheme)
	c.Progress("placing", 0, 0)
	return plan.Index(request, c.documents)
}

func (c *collection) job(catalog *format.Catalog) *build.Job {
	return &build.Job{Catalog: catalog, Read: c.read, Kernels: c.kernels, Memory: c.Memory, Threads: c.Threads, Progress: c.Progress}
}

func (c *collection) write(ctx context.Context, path string, catalog *format.Catalog, force bool) error {
	c.documents = plan.Documents{} // the sketches' memory is needed for rows
	draft, err := store.Create(path, int64(catalog.FileSize()), force)
	if err != nil {
		return err
	}
	defer draft.Discard()
	if err := c.job(catalog).Run(ctx, draft); err != nil {
		return err
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	return draft.Commit(catalog)
}
