package engine_test

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/rambo/rambo/engine"
)

// In any layout, a hit's ranges hold just as many k-mers as it matched, and among them every one that it truly has.
func TestRangesAgreeWithMatched(t *testing.T) {
	path := filepath.Join(t.TempDir(), "x.rambo")
	rapid.Check(t, func(t *rapid.T) {
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		c, options := corpus{}, drawOptions(t)
		for i := range rapid.IntRange(1, 20).Draw(t, "documents") {
			c[fmt.Sprint(i)] = mutated(random, randomDNA(random.Uint64N(3), 600), "ACGT", 0.01)
		}
		options.Force = true
		must(t, engine.Build(t.Context(), path, c.inputs(), options))
		index, err := engine.Open(path)
		must(t, err)
		defer func() { must(t, index.Close()) }()

		query := mutated(random, randomDNA(0, 500)[random.IntN(200):], "ACGTN", 0.02)
		threshold := rapid.SampledFrom([]float64{engine.AllDocuments, 0.3}).Draw(t, "threshold")
		result, err := index.Query(t.Context(), query, engine.QueryOptions{Threshold: threshold, Details: true})
		must(t, err)
		for h, hit := range result.Hits {
			checkDetail(t, c, query, options.K, hit, result.Details[h])
		}
	})
}

func checkDetail(t *rapid.T, c corpus, query []byte, k int, hit engine.Hit, detail engine.Detail) {
	covered, last := map[int]bool{}, -2
	for _, r := range detail.Ranges {
		if r.First-1 <= last+1 || r.Last-r.First+1 < k || bytes.IndexByte(query[r.First-1:r.Last], 'N') >= 0 {
			t.Fatalf("%+v has the ranges %v", hit, detail.Ranges)
		}
		for start := r.First - 1; start+k <= r.Last; start++ {
			covered[start], last = true, start
		}
	}
	if len(covered) != hit.Matched {
		t.Fatalf("%+v, but %v hold %d terms", hit, detail.Ranges, len(covered))
	}
	for start := 0; start+k <= len(query); start++ {
		term := query[start : start+k]
		held := bytes.IndexByte(term, 'N') < 0 && c.matched(hit.Document, term, k) == 1
		if held && !covered[start] || detail.Exact && held != covered[start] {
			t.Fatalf("%+v, %+v: wrong about the term at %d", hit, detail, start+1)
		}
	}
}

func TestDetailsOfAChangedGene(t *testing.T) {
	gene := randomDNA(1, 5000) // more terms than are read at once
	c := corpus{"whole": gene, "changed": slices.Concat(gene[:412], []byte("N"), gene[449:])}
	result, err := libraryOf(t, c, 2, faultless, nil).Query(t.Context(), gene, engine.QueryOptions{Details: true})
	must(t, err)
	var ranges [][]engine.Range
	for _, detail := range result.Details {
		ranges = append(ranges, detail.Ranges)
	}
	if !reflect.DeepEqual(ranges, [][]engine.Range{{{1, 5000}}, {{1, 412}, {450, 5000}}}) {
		t.Fatalf("got %+v", result)
	}
	if whole, changed := result.Details[0].Identity, result.Details[1].Identity; whole != 1 || math.Abs(changed-0.999562) > 1e-6 {
		t.Errorf("the identities are %g and %g", whole, changed)
	}
}

func TestAProbeMatchesAsItsBestSpelling(t *testing.T) {
	bases := string(randomDNA(7, 300))
	spell := func(length int, letters string) []byte { // at 15, 20, 25, ...
		probe := []byte(bases[:length])
		for i := range letters {
			probe[14+5*i] = letters[i]
		}
		return probe
	}
	c := corpus{"AT": spell(300, "ATAAAA"), "GC": spell(300, "GCAAAA"), "CG": spell(300, "CGAAAA")}
	library := libraryOf(t, c, 2, faultless, nil)
	for _, test := range []struct {
		probe         []byte
		want, warning string
	}{
		{probe: spell(40, "RYAAAA"), want: "10: AT 10 [{1 40}] GC 10 [{1 40}]"},
		{probe: bytes.ToLower(spell(40, "SBAAAA")), want: "10: CG 10 [{1 40}] GC 10 [{1 40}]"},
		{probe: spell(40, "NTAAAA"), want: "10: AT 10 [{1 40}]"},
		{probe: spell(40, "NNNNNA"), want: "10: AT 10 [{1 40}] CG 10 [{1 40}] GC 10 [{1 40}]"},
		{probe: spell(200, "RTAAAA"), want: "170: AT 170 [{1 200}] CG 150 [{21 200}] GC 150 [{21 200}]"},
		// Reads with an N and genes with a code lose those windows, and so does a probe with too many spellings.
		{probe: spell(60, "NTAAAA"), want: "15: AT 15 [{16 60}]"},
		{probe: spell(201, "RYAAAA"), want: "151: AT 151 [{21 201}] CG 151 [{21 201}] GC 151 [{21 201}]"},
		{probe: spell(40, "NNNNNR"), want: "0:", warning: "limit of 1024 spellings"},
	} {
		var warnings string
		o := engine.QueryOptions{Details: true, Warn: func(message string) { warnings += message }}
		result, err := library.Query(t.Context(), test.probe, o)
		must(t, err)
		got := fmt.Sprint(result.Total, ":")
		for h, hit := range result.Hits {
			got += fmt.Sprintf(" %s %d %v", hit.Document, hit.Matched, result.Details[h].Ranges)
		}
		if got != test.want || !strings.Contains(warnings, test.warning) || test.warning == "" && warnings != "" {
			t.Errorf("%s: got %q and the warning %q, want %q", test.probe, got, warnings, test.want)
		}
	}
}
