package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime"

	"github.com/spf13/cobra"

	"github.com/rambo/rambo/engine"
)

type queryCommand struct {
	files     []string
	options   engine.QueryOptions
	format    string
	advice    engine.Advice
	showStats bool
}

func newQueryCommand() *cobra.Command {
	var q queryCommand
	cmd := &cobra.Command{
		Use:   "query INDEX [QUERY...]",
		Short: "Find the documents that hold each query",
		Long: `Find the documents that hold enough of each query's terms. A query is an
argument, a record of a FASTA or FASTQ file or, for text, a line of a file.

Hits are printed in the order of the queries, the best first:
  query     the first word of its header, or the line of text
  document  its name
  matched   how many terms it holds: never too few, at times a few too many
  total     the query's terms, repeats included
  chance    how many hits this good to expect for an unrelated query`,
		Example: `  ramboctl query genomes.rambo -f genes.fa > hits.tsv
  ramboctl query genomes.rambo -f reads.fq.gz -t 0.5 --top 3 --format jsonl
  ramboctl query genomes.rambo ATGAAAAAGATAAAAATTGTTCCACTTATTTTAATAG
  ramboctl query manuals.rambo "huge pages"`,
		Args:              cobra.MinimumNArgs(1),
		ValidArgsFunction: completeIndex,
		RunE: func(cmd *cobra.Command, args []string) error {
			switch t := &q.options.Threshold; {
			case len(args) == 1 && len(q.files) == 0:
				return usageError{errors.New("no query: give one as an argument, or a file with -f (- for standard input)")}
			case !(*t >= 0 && *t <= 1):
				return usageError{errors.New("the threshold must be from 0 to 1, such as 0.8")}
			case *t == 0 && cmd.Flags().Changed("threshold"):
				*t = engine.AllDocuments
			}
			// There is nothing to clean up, and a read from standard input cannot be cancelled.
			signal.Reset()
			return q.run(cmd.Context(), args[0], args[1:])
		},
	}
	flags := cmd.Flags()
	flags.StringArrayVarP(&q.files, "file", "f", nil, "read queries from a `file`, or from standard input for -")
	flags.Float64VarP(&q.options.Threshold, "threshold", "t", 0, "the share of a query's terms that a hit must match (default 0.8, and 1 for text)")
	flags.Var(newCount(&q.options.Top), "top", "print only this many hits for each query")
	addChoice(cmd, &q.format, "format", "how to print hits (default tsv)", "tsv", "jsonl")
	flags.VarP(newCount(&q.options.Threads), "threads", "j", "threads to use (default one a processor)")
	addChoice(cmd, &q.advice, "advice", "how to read the index from disk", engine.AdviceAuto, engine.AdviceWhole, engine.AdviceBatch, engine.AdviceFault)
	flags.BoolVar(&q.showStats, "stats", false, "print the rows, pages and heap that were used to standard error, as JSON")
	return cmd
}

func (q *queryCommand) run(ctx context.Context, path string, queries []string) (err error) {
	index, err := engine.Open(path)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, index.Close()) }()
	if err := index.Advise(q.advice); err != nil {
		return err
	}
	// A mistyped name should not wait behind hours of other queries.
	for _, file := range q.files {
		if _, err := os.Stat(file); err != nil && file != "-" {
			return err
		}
	}

	hits := newHitPrinter(index, q.format == "jsonl")
	defer hits.close()
	q.options.Warn = hits.console.warn
	if q.showStats {
		q.options.Stats = new(engine.Stats)
	}
	if _, err := os.Stdout.WriteString(hits.header()); err != nil {
		return err
	}
	for i, query := range queries {
		if err := q.searchArgument(ctx, index, hits, i, query); err != nil {
			return err
		}
	}
	for _, file := range q.files {
		if err := q.searchFile(ctx, index, hits, file); err != nil {
			return err
		}
	}
	if q.showStats {
		return printStats(*q.options.Stats)
	}
	return nil
}

func (q *queryCommand) searchArgument(ctx context.Context, index *engine.Index, hits *hitPrinter, i int, query string) error {
	result, err := index.Query(ctx, []byte(query), q.options)
	if err != nil {
		return err
	}
	name := fmt.Sprintf("query%d", i+1)
	if index.Alphabet() == engine.Text {
		name = query
	}
	if _, err := os.Stat(query); err == nil && len(result.Hits) == 0 {
		hits.console.warn(fmt.Sprintf("%s was taken for a query; to read queries from that file, put -f before it", query))
	}
	_, err = os.Stdout.Write(hits.append(nil, []byte(name), &result))
	return err
}

func (q *queryCommand) searchFile(ctx context.Context, index *engine.Index, hits *hitPrinter, path string) error {
	if path == "-" {
		return index.Search(ctx, os.Stdin, path, os.Stdout, hits.append, q.options)
	}
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	return errors.Join(index.Search(ctx, file, path, os.Stdout, hits.append, q.options), file.Close())
}

func printStats(stats engine.Stats) error {
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	return json.NewEncoder(os.Stderr).Encode(struct {
		engine.Stats
		PeakHeap uint64 `json:"peak_heap_bytes"` // the heap's address space, which never shrinks; stacks are cut from it
	}{stats, memory.HeapSys + memory.StackSys})
}
