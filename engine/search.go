package engine

// Search's threads take turns to read a parcel of queries, work on their parcels side by side, and write their
// output in the order of reading. There is no thread besides them, so one thread means one processor.

import (
	"context"
	"errors"
	"io"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/rambo/rambo/internal/input"
	"github.com/rambo/rambo/internal/ordered"
	"github.com/rambo/rambo/internal/search"
)

// A Printer appends to dst what to write for a query, and returns the extended slice.
// It is called concurrently, and may not keep name, result or its Hits.
type Printer func(dst, name []byte, result *Result) []byte

// Search answers a stream of queries, in any form that documents can have: a record of FASTA or FASTQ, or for text
// a line, is a query. Errors call the stream source. What printer gives for each query is written to w in the
// queries' order, whatever the threads. Memory does not grow with the number of queries.
// If a query cannot be read, the answers to those before it are still written.
func (x *Index) Search(ctx context.Context, queries io.Reader, source string, w io.Writer, printer Printer, options QueryOptions) error {
	q, err := x.newInquiry(options)
	if err != nil {
		return err
	}
	defer q.report()
	reader, err := input.NewQueries(queries, source, q.config)
	if err != nil {
		return err
	}
	threads := Resources{Threads: options.Threads}.withDefaults().Threads
	group, ctx := errgroup.WithContext(ctx)
	p := &pipeline{inquiry: q, reader: reader, printer: printer, output: ordered.NewWriter(w, 3*threads-2)}
	err = x.hold(func() error {
		for range threads {
			group.Go(func() error { return x.guard(func() error { return p.work(ctx) }) })
		}
		return group.Wait()
	})
	if err == nil && !errors.Is(p.ended, io.EOF) {
		err = p.ended
	}
	return errors.Join(err, reader.Close())
}

type pipeline struct {
	*inquiry
	printer Printer
	output  *ordered.Writer

	reading sync.Mutex
	reader  *input.Queries
	ended   error // what the reader ended with
}

// A parcel is some queries: their names and clean streams in turn, end to end.
type parcel struct {
	data []byte
	ends []int // starts with 0
}

func (c *parcel) len() int           { return len(c.ends) / 2 }
func (c *parcel) name(i int) []byte  { return c.data[c.ends[2*i]:c.ends[2*i+1]] }
func (c *parcel) clean(i int) []byte { return c.data[c.ends[2*i+1]:c.ends[2*i+2]] }

// read fills a parcel, and returns its place in the output, or nil if no query is left.
func (p *pipeline) read(ctx context.Context, c *parcel) (*ordered.Slot, error) {
	const mostBytes, mostQueries = 64 << 10, 1024
	p.reading.Lock()
	defer p.reading.Unlock()
	c.data, c.ends = c.data[:0], append(c.ends[:0], 0)
	for p.ended == nil && len(c.data) < mostBytes && c.len() < mostQueries {
		name, clean, err := p.reader.Next()
		if p.ended = err; err == nil {
			c.ends = append(c.ends, len(c.data)+len(name), len(c.data)+len(name)+len(clean))
			c.data = append(append(c.data, name...), clean...)
		}
	}
	if c.len() == 0 {
		return nil, nil
	}
	return p.output.Reserve(ctx)
}

func (p *pipeline) work(ctx context.Context) error {
	searcher := p.searcher()
	var c parcel
	var result Result
	for {
		out, err := p.read(ctx, &c)
		if err != nil {
			return err
		}
		if out == nil {
			p.searchers.Put(searcher)
			return nil
		}
		if err := p.answerAll(ctx, searcher, &c, &result, out); err != nil {
			return err
		}
		if err := p.output.Finish(out); err != nil {
			return err
		}
	}
}

func (p *pipeline) answerAll(ctx context.Context, searcher *search.Searcher, c *parcel, result *Result, out *ordered.Slot) error {
	const mostOutput = 2 << 20
	p.search.Expect(len(c.data))
	for next := 0; next < c.len(); {
		first := next
		searcher.Reset()
		for full := false; !full && next < c.len(); next++ {
			full = searcher.Add(c.clean(next), p.threshold)
		}
		if err := searcher.Run(ctx); err != nil {
			return err
		}
		for i := first; i < next; i++ {
			p.answer(result, searcher, i-first)
			if out.Data = p.printer(out.Data, c.name(i), result); len(out.Data) > mostOutput {
				if err := p.output.Flush(ctx, out); err != nil {
					return err
				}
			}
		}
	}
	return nil
}
