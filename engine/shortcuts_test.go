package engine_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/rambo/rambo/engine"
)

// Exact blocks have shortcuts for the best hits and for sums. Each must give what the oracle's full list does, with
// hundreds of ties, in two blocks, and with the best cells removed.
func TestShortcutsOfExactBlocksAgreeWithTheOracle(t *testing.T) {
	random, first, later := rand.New(rand.NewPCG(5, 5)), corpus{}, corpus{}
	for i := range 500 {
		[]corpus{first, first, later}[i%3][fmt.Sprint("d", i*7919%1009)] = mutated(random, randomDNA(1, 300), "ACGT", 0.004)
	}
	path := built(t, first, engine.Options{Exact: engine.ExactAlways})
	must(t, engine.Add(t.Context(), path, later.inputs(), engine.Resources{}))
	held := maps.Clone(first)
	maps.Copy(held, later)
	var queries [][]byte
	for i, name := range held.names()[:80] {
		queries = append(queries, held[name][i:][:40+2*i])
	}
	removed := held.names()[:30]
	must(t, engine.Remove(t.Context(), path, removed, engine.Resources{}))
	maps.DeleteFunc(held, func(name string, _ []byte) bool { return slices.Contains(removed, name) })

	index, err := engine.Open(path)
	must(t, err)
	defer index.Close()
	totals, truths := held.truths(queries, index.K())
	hit, unique := map[string]int{}, map[string]int{}
	var fasta strings.Builder
	for q, query := range queries {
		fmt.Fprintf(&fasta, ">%d\n%s\n", q, query)
		var want []engine.Hit
		for _, name := range held.names() {
			if 5*truths[q][name] >= 4*totals[q] {
				want = append(want, engine.Hit{Document: name, Matched: truths[q][name]})
				hit[name]++
			}
		}
		if len(want) == 1 {
			unique[want[0].Document]++
		}
		slices.SortStableFunc(want, func(a, b engine.Hit) int { return b.Matched - a.Matched })
		for _, top := range []int{1, 2, 7, 100, 400, 1000, 0} {
			result, err := index.Query(t.Context(), query, engine.QueryOptions{Top: top})
			if must(t, err); top == 0 || top > len(want) {
				top = len(want)
			}
			if !slices.Equal(result.Hits, want[:top]) {
				t.Fatalf("the best %d hits of %s are %v, want %v", top, query, result.Hits, want[:top])
			}
		}
	}

	library, err := engine.NewLibrary([]*engine.Index{index}, nil, nil)
	must(t, err)
	var got strings.Builder
	_, err = library.Report(t.Context(), &got, []engine.Source{{Name: "q.fa", Reader: strings.NewReader(fasta.String())}}, engine.ReportOptions{Format: "documents"})
	must(t, err)
	names, want := slices.Sorted(maps.Keys(hit)), "document\tqueries\tunique\n"
	slices.SortStableFunc(names, func(a, b string) int { return hit[b] - hit[a] })
	for _, name := range names {
		want += fmt.Sprintf("%s\t%d\t%d\n", name, hit[name], unique[name])
	}
	if got.String() != want || len(unique) == 0 {
		t.Errorf("the documents are\n%s\nwant\n%s", &got, want)
	}
}
