package steps

import (
	"errors"
	"maps"

	"github.com/rambo/rambo/bench/internal/files"
	"github.com/rambo/rambo/bench/internal/judge"
	"github.com/rambo/rambo/bench/internal/lab"
	"github.com/rambo/rambo/bench/internal/results"
	"github.com/rambo/rambo/bench/internal/tool"
	"github.com/rambo/rambo/bench/internal/workload"
)

// formats times the outputs that print no line a hit, beside --top 1, and checks that they count every hit.
func formats(l *lab.Lab, r *record) error {
	return survey(l, r, oneSpecies(l), []tool.Tool{l.Ramboctl.Default()}, func(x *lab.Index, c workload.Collection) error {
		more, err := moreQueries(c.Name)(l)
		if err != nil {
			return err
		}
		if err := errors.Join(files.Warm(x.Path), checkSummaries(l, x, c)); err != nil {
			return err
		}
		for _, output := range []string{results.BestHit, results.Counted, results.ByDocument} {
			if err := timeOutput(l, x, more, workload.Reads, output); err != nil {
				return err
			}
		}
		return nil
	})
}

// checkSummaries compares each summary's second column with the lines of the full table of hits, which is judged.
func checkSummaries(l *lab.Lab, x *lab.Index, c workload.Collection) error {
	const count = 1000
	if err := l.Check(x, c, count, workload.Reads); err != nil {
		return err
	}
	byQuery, byDocument := map[string]int{}, map[string]int{}
	err := judge.ReadHits(l.Hits(), judge.Table, func(query, document []byte, matched int) {
		if matched != judge.NoCount { // not the header
			byQuery[string(query)]++
			byDocument[string(document)]++
		}
	})
	if err != nil {
		return err
	}
	q, err := c.Queries(workload.Reads, count)
	if err != nil {
		return err
	}
	for format, want := range map[string]map[string]int{results.Counted: byQuery, results.ByDocument: byDocument} {
		if _, err := l.Run(l.Query(x, q.Path).With("--format", format)); err != nil {
			return err
		}
		got := map[string]int{}
		err := judge.ReadHits(l.Hits(), judge.Table, func(name, hits []byte, _ int) {
			if n := judge.Count(hits); n > 0 {
				got[string(name)] = n
			}
		})
		if err != nil {
			return err
		}
		l.Expect(maps.Equal(got, want), "--format "+format+" does not add up to the table of hits")
	}
	return nil
}
