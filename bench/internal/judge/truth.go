package judge

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/rambo/rambo/bench/internal/files"
	"github.com/rambo/rambo/bench/internal/workload"
)

// Only the start of a large set is judged, as the truth for all of it would take gigabytes: its first fifth or
// judgedQueries, whichever is more, and no more than judgedLetters.
const (
	judgedQueries = 4000
	judgedLetters = 3_000_000
)

// Containment returns the true hits of the judged queries among q, by their k-mers on either strand.
func Containment(q workload.Queries) (*Truth, error) {
	if err := Prepare(q.Collection); err != nil {
		return nil, err
	}
	truth := NewTruth()
	err := eachJudged(q.Collection, q.Set, func(name string, _ []byte) {
		if len(truth.queries) < q.Count {
			truth.Ask(name)
		}
	})
	if err != nil {
		return nil, err
	}
	return truth, ReadHits(truthPath(q.Collection, q.Set), Table, truth.Add)
}

func truthPath(c workload.Collection, set string) string { return filepath.Join(c.Dir, set+".truth") }

func eachJudged(c workload.Collection, set string, visit func(name string, seq []byte)) error {
	all, err := c.Queries(set, 0)
	if err != nil {
		return err
	}
	text, err := os.ReadFile(all.Path)
	queries, letters := max(judgedQueries, all.Count/5), judgedLetters
	for name, seq := range workload.Records(text) {
		if queries, letters = queries-1, letters-len(seq); queries < 0 || letters < 0 {
			break
		}
		visit(name, seq)
	}
	return err
}

// Prepare stores, for each set, a line of query, document, matched and total for every true hit. Finding them reads
// the whole collection, so that is done once for all its sets, and they are kept in its folder.
func Prepare(c workload.Collection) error {
	sets, err := c.Sets()
	sets = slices.DeleteFunc(sets, func(set string) bool { return files.Exists(truthPath(c, set)) })
	if err != nil || len(sets) == 0 {
		return err
	}
	m := matcher{numbers: map[uint64]int32{}, wanted: make(sieve, 1<<sieveBits)}
	for s, set := range sets {
		if err := eachJudged(c, set, func(name string, seq []byte) { m.add(s, name, seq) }); err != nil {
			return err
		}
	}
	paths, err := c.Paths()
	if err != nil {
		return err
	}
	tables := make([][]byte, len(sets))
	for d, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			return err
		}
		for _, q := range m.match(d, text) {
			if 100*q.matched >= workload.Threshold(sets[q.set])*q.total {
				tables[q.set] = fmt.Appendf(tables[q.set], "%s\t%s\t%d\t%d\n", q.name, workload.DocumentName(path), q.matched, q.total)
			}
		}
	}
	for s, set := range sets {
		if err := files.Write(truthPath(c, set), tables[s]); err != nil {
			return err
		}
	}
	return nil
}
