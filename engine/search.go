package engine

import (
	"context"
	"io"

	"github.com/rambo/rambo/internal/queries"
)

// A Printer appends to dst what to write for a query, and returns the extended slice.
// It is called concurrently, and may not keep name, result or its Hits.
type Printer func(dst, name []byte, result *Result) []byte

// Search answers a stream of queries, in any form that documents can have: a record of FASTA or FASTQ, or for text
// a line, is a query. Errors call the stream source. What printer gives for each query is written to w in the
// queries' order, whatever the threads. Memory does not grow with the number of queries.
// If a query cannot be read, the answers to those before it are still written.
func (x *Index) Search(ctx context.Context, r io.Reader, source string, w io.Writer, printer Printer, options QueryOptions) error {
	q, err := (&Library{indexes: []*Index{x}}).newQueryJob(options)
	if err != nil {
		return err
	}
	defer q.addStats()
	p := q.newPipeline(queries.NewFeed([]queries.Source{{Name: source, Reader: r}}, q.config, queries.Options{}), w)
	p.newPrinter = func() func([]byte, *answer) []byte {
		var result Result
		return func(dst []byte, a *answer) []byte {
			q.setResult(&result, a)
			return printer(dst, a.Name, &result)
		}
	}
	return q.hold(func() error { return p.run(ctx) })
}
