package engine

// A pipeline's threads take turns to read a buffer of queries, work on their buffers side by side, and write their
// output in the order of reading. There is no thread besides them, so one thread means one processor. The first is
// the caller's, and the others start only once there is work for them.

import (
	"context"
	"errors"
	"io"
	"sync"

	"github.com/rambo/rambo/internal/ordered"
	"github.com/rambo/rambo/internal/queries"
)

type pipeline struct {
	*queryJob
	// newPrinter is called for each thread, by one at a time.
	newPrinter func() func(dst []byte, a *answer) []byte
	outputs    []*ordered.Writer // of the printers, and then of the sieve
	sieve      sieve

	reading sync.Mutex
	feed    *queries.Feed
	ended   error // what the feed ended with
	read    int   // bytes so far
	started int   // threads

	others  sync.WaitGroup
	stop    context.CancelFunc
	failed  sync.Once
	failure error // of the first thread that failed
}

// A sieve says to which of a pipeline's outputs a query's record goes, and its mate's: first if it has no hit, and
// then if it has. Output 0 stands for none.
type sieve [2][2]int

// A queryBuffer is some queries: their fields, end to end.
type queryBuffer struct {
	data []byte
	ends []int           // starts with 0
	outs []*ordered.Slot // its place in each output
	most int             // queries that it takes
}

// A buffer takes as many queries as would have given usualOutput bytes in the one before. That much stays in the
// processor's cache until it is written, and need not be flushed, which waits for the threads that are ahead.
const fewestQueries, mostQueries, usualOutput = 16, 1024, 256 << 10

// The fields of a query in a buffer.
const (
	nameField = iota
	cleanField
	recordField // and then the mate's
	fields      = 4
)

func (c *queryBuffer) len() int { return len(c.ends) / fields }

func (c *queryBuffer) field(query, field int) []byte {
	return c.data[c.ends[fields*query+field]:c.ends[fields*query+field+1]]
}

func (c *queryBuffer) add(q *queries.Query) {
	for _, field := range [fields][]byte{q.Name, q.Clean, q.Records[0], q.Records[1]} {
		c.data = append(c.data, field...)
		c.ends = append(c.ends, len(c.data))
	}
}

// sift appends a query's record, and its mate's, to those outputs.
func (c *queryBuffer) sift(query int, outputs [2]int) {
	for mate, to := range outputs {
		if to > 0 {
			c.outs[to].Data = append(c.outs[to].Data, c.field(query, recordField+mate)...)
		}
	}
}

func (q *queryJob) newPipeline(feed *queries.Feed, w io.Writer) *pipeline {
	p := &pipeline{queryJob: q, feed: feed}
	p.addOutput(w)
	return p
}

func (p *pipeline) addOutput(w io.Writer) (number int) {
	p.outputs = append(p.outputs, ordered.NewWriter(w, 3*p.Threads-2))
	return len(p.outputs) - 1
}

// run answers all the queries, and closes the feed. The indexes must be held.
func (p *pipeline) run(ctx context.Context) error {
	ctx, p.stop = context.WithCancel(ctx)
	defer p.stop()
	p.started = 1
	p.work(ctx, p.newPrinter())
	p.others.Wait()
	err := p.failure
	if err == nil && !errors.Is(p.ended, io.EOF) {
		err = p.ended
	}
	return errors.Join(err, p.feed.Close())
}

// work answers buffers until none is left or a thread fails.
func (p *pipeline) work(ctx context.Context, printer func([]byte, *answer) []byte) {
	err := p.guard(func() error {
		b := p.newBatch()
		c := queryBuffer{most: mostQueries}
		for {
			if err := p.fill(ctx, &c); err != nil {
				return err
			}
			if c.len() == 0 {
				b.release()
				return nil
			}
			if err := p.answerAll(ctx, b, &c, printer); err != nil {
				return err
			}
		}
	})
	if err != nil {
		p.failed.Do(func() { p.failure = err })
		p.stop()
	}
}

// fill reads a buffer and reserves its places in the outputs. It leaves the buffer empty if no query is left.
// It waits for one query only, so that whoever writes a query and then waits for its answer gets it.
func (p *pipeline) fill(ctx context.Context, c *queryBuffer) error {
	const mostBytes, worthAThread = 64 << 10, 16 << 10
	p.reading.Lock()
	defer p.reading.Unlock()
	c.data, c.ends, c.outs = c.data[:0], append(c.ends[:0], 0), c.outs[:0]
	if err := ctx.Err(); err != nil {
		return err
	}
	var header []byte
	for p.ended == nil && len(c.data) < mostBytes && c.len() < c.most && (c.len() == 0 || p.feed.Ready()) {
		var query *queries.Query
		if query, p.ended = p.feed.Next(); query != nil {
			c.add(query)
			header = append(header, query.Header...)
		}
	}
	if c.len() == 0 {
		return nil
	}
	for i, output := range p.outputs {
		out, err := output.Reserve(ctx)
		if err != nil {
			return err
		}
		if c.outs = append(c.outs, out); i > 0 {
			out.Data = append(out.Data, header...)
		}
	}
	if p.read += len(c.data); p.ended == nil && p.started < p.Threads && p.read >= worthAThread {
		p.started++
		printer := p.newPrinter()
		p.others.Go(func() { p.work(ctx, printer) })
	}
	return nil
}

func (p *pipeline) answerAll(ctx context.Context, b *batch, c *queryBuffer, printer func([]byte, *answer) []byte) error {
	const mostOutput = 2 << 20
	if err := p.check(); err != nil {
		return err
	}
	p.expect(len(c.data))
	out, flushed := c.outs[0], 0
	for next := 0; next < c.len(); {
		first := next
		b.reset()
		for full := false; !full && next < c.len(); next++ {
			full = b.add(c.field(next, nameField), c.field(next, cleanField))
		}
		if err := b.run(ctx); err != nil {
			return err
		}
		for i := first; i < next; i++ {
			a := b.answer(i - first)
			a.Name = c.field(i, nameField)
			c.sift(i, p.sieve[min(a.Count, 1)])
			if out.Data = printer(out.Data, a); len(out.Data) > mostOutput {
				if err := p.check(); err != nil {
					return err
				}
				flushed += len(out.Data)
				if err := p.outputs[0].Flush(ctx, out); err != nil {
					return err
				}
			}
		}
	}
	c.most = min(max(c.len()*usualOutput/(flushed+len(out.Data)+1), fewestQueries), mostQueries)
	if err := p.check(); err != nil {
		return err
	}
	for i, output := range p.outputs {
		if err := output.Finish(c.outs[i]); err != nil {
			return err
		}
	}
	return nil
}
