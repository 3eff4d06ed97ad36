package engine_test

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"golang.org/x/sync/errgroup"
	"pgregory.net/rapid"

	"github.com/rambo/rambo/engine"
	"github.com/rambo/rambo/simd"
)

func opened(t testing.TB, path string) *engine.Index {
	t.Helper()
	index, err := engine.Open(path)
	must(t, err)
	t.Cleanup(func() { _ = index.Close() })
	return index
}

func mutated(random *rand.Rand, sequence []byte, letters string, rate float64) []byte {
	sequence = slices.Clone(sequence)
	for i := range sequence {
		if random.Float64() < rate {
			sequence[i] = letters[random.IntN(len(letters))]
		}
	}
	return sequence
}

func drawOptions(t *rapid.T) engine.Options {
	o := engine.Options{
		K:       rapid.IntRange(11, 64).Draw(t, "k"),
		Layout:  rapid.SampledFrom([]engine.Layout{engine.Auto, engine.Auto, engine.Rambo, engine.CobsClassic, engine.CobsCompact}).Draw(t, "layout"),
		Hashing: rapid.SampledFrom([]engine.Hashing{0, engine.Independent, engine.Overlapping}).Draw(t, "hashing"),
		Hashes:  rapid.SampledFrom([]int{0, 0, 1, 3}).Draw(t, "hashes"),
		FPR:     rapid.SampledFrom([]float64{0, 0, 0.3, 1e-4}).Draw(t, "fpr"),
	}
	if o.Layout == engine.Auto || o.Layout == engine.Rambo {
		if o.Tables = rapid.IntRange(0, 3).Draw(t, "tables"); o.Tables != 1 {
			o.Cells = rapid.SampledFrom([]int{0, 1, 3, 9, 600}).Draw(t, "cells")
		}
	}
	o.Locality = o.Hashing == engine.Overlapping && rapid.Bool().Draw(t, "locality")
	// Nearly any of those rules exact blocks out.
	if rapid.IntRange(0, 3).Draw(t, "kind of block") == 0 {
		return engine.Options{K: o.K, Exact: engine.ExactAlways}
	}
	return o
}

// ancestor is randomDNA, except that the first two seeds give tandem repeats.
func ancestor(seed uint64, length int) []byte {
	if seed < 2 {
		return tandem(randomDNA(seed, 1+4*int(seed)), length)
	}
	return randomDNA(seed, length)
}

func tandem(unit []byte, length int) []byte { return bytes.Repeat(unit, length/len(unit)+1)[:length] }

func atPercent(percent int) engine.QueryOptions {
	return engine.QueryOptions{Threshold: cmp.Or(float64(percent)/100, engine.AllDocuments)}
}

// No count may be below the oracle's, and no threshold may lose a document that truly reaches it.
func TestMatchedIsNeverBelowTheTruth(t *testing.T) {
	path := filepath.Join(t.TempDir(), "x.rambo")
	rapid.Check(t, func(t *rapid.T) {
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		c, options := corpus{}, drawOptions(t)
		for i := range rapid.IntRange(1, 40).Draw(t, "documents") {
			c[fmt.Sprint(i)] = mutated(random, ancestor(random.Uint64N(6), 20<<random.IntN(7)), "ACGT", 0.01)
		}
		options.Force = true
		must(t, engine.Build(t.Context(), path, c.inputs(), options))
		index, err := engine.Open(path)
		must(t, err)
		defer func() { must(t, index.Close()) }()

		for range 4 {
			query := ancestor(random.Uint64N(7), 30<<random.IntN(5))
			query = mutated(random, query[random.IntN(len(query)/2):], "ACGTN", 0.02*random.Float64())
			total, truth := c.truth(query, options.K)
			if isProbe(query, total) {
				continue
			}
			for _, percent := range []int{0, 10, 50, 80, 100, 1 + random.IntN(99)} {
				result, err := index.Query(t.Context(), query, atPercent(percent))
				if must(t, err); result.Total != total {
					t.Fatalf("%d terms, want %d", result.Total, total)
				}
				checkHits(t, result, truth, (percent*total+99)/100)
			}
		}
	})
}

// isProbe reports whether a query has an N in every window, and so is spelled out, which the oracles here do not do.
func isProbe(query []byte, terms int) bool { return terms == 0 && bytes.Contains(query, []byte("N")) }

// truth returns the terms of a query that may hold Ns, and if there are any, how many each document has.
func (c corpus) truth(query []byte, k int) (total int, matched map[string]int) {
	matched = map[string]int{}
	for run := range bytes.SplitSeq(query, []byte("N")) {
		if len(run) >= k {
			total += len(run) - k + 1
			for name := range c {
				matched[name] += c.matched(name, run, k)
			}
		}
	}
	return total, matched
}

func checkHits(t rapid.TB, result engine.Result, truth map[string]int, need int) {
	reported := map[string]bool{}
	for _, hit := range result.Hits {
		if reported[hit.Document] || hit.Matched < max(need, truth[hit.Document]) || hit.Matched > result.Total {
			t.Fatalf("%+v, but it holds %d of %d terms and needs %d", hit, truth[hit.Document], result.Total, need)
		}
		reported[hit.Document] = true
	}
	for name, matched := range truth {
		if matched >= need && !reported[name] {
			t.Fatalf("%s is missed, but it holds %d of %d terms and needs %d", name, matched, result.Total, need)
		}
	}
	if !slices.IsSortedFunc(result.Hits, func(a, b engine.Hit) int { return cmp.Or(b.Matched-a.Matched, strings.Compare(a.Document, b.Document)) }) {
		t.Fatalf("out of order: %v", result.Hits)
	}
}

// Each query is asked at the highest threshold that its source still reaches, where sampling has no slack.
func TestSamplingLosesNoHitAtTheThreshold(t *testing.T) {
	c, random := unrelated(0, 30, 1500), rand.New(rand.NewPCG(7, 7))
	for _, options := range []engine.Options{{Cells: 8, FPR: 1e-12}, {Tables: 1, FPR: 1e-12}, {Layout: engine.Rambo, FPR: 1e-4}} {
		index := opened(t, built(t, c, options))
		for i := range 400 {
			name := c.names()[i%len(c)]
			query := mutated(random, c[name][:100+random.IntN(400)], "ACGTN", 0.008)
			total, truth := corpus{name: c[name]}.truth(query, 31)
			result, err := index.Query(t.Context(), query, engine.QueryOptions{Threshold: float64(truth[name]) / float64(total)})
			must(t, err)
			if !slices.ContainsFunc(result.Hits, func(hit engine.Hit) bool { return hit.Document == name }) {
				t.Fatalf("%+v: %s holds %d of the %d terms of %s, and is missed", options, name, truth[name], total, query)
			}
		}
	}
}

func TestALongQueryIsCountedExactly(t *testing.T) {
	c := unrelated(0, 20, 1000)
	c["long"] = randomDNA(99, 200_000)
	query := slices.Concat(c["long"][:120_000], []byte("N"), c["long"][120_000:])
	for _, options := range []engine.Options{{}, {Cells: 4}, {Layout: engine.Rambo}} {
		result, err := opened(t, built(t, c, options)).Query(t.Context(), query, engine.QueryOptions{})
		must(t, err)
		if want := 200_000 - 60; result.Total != want || !slices.Contains(result.Hits, engine.Hit{Document: "long", Matched: want}) {
			t.Errorf("%+v: got %+v", options, result)
		}
	}
}

func reads(c corpus, count int) (fasta []byte) {
	names := c.names()
	for i := range count {
		fasta = fmt.Appendf(fasta, ">r%d\n%s\n", i, c[names[i%len(names)]][i%50:][:100+i%50])
	}
	return fasta
}

func printHits(dst, name []byte, result *engine.Result) []byte {
	return fmt.Appendf(dst, "%s %v\n", name, *result)
}

func TestSearchGivesTheSameBytesInEveryWay(t *testing.T) {
	c := unrelated(0, 700, 200)
	path, queries := built(t, c, engine.Options{}), reads(c, 3000)

	var want []byte
	index := opened(t, path)
	for record := range bytes.SplitSeq(queries[1:], []byte(">")) {
		name, sequence, _ := bytes.Cut(record, []byte("\n"))
		result, err := index.Query(t.Context(), sequence, engine.QueryOptions{})
		if must(t, err); len(result.Hits) != 1 {
			t.Fatalf("%s: %v", name, result)
		}
		want = printHits(want, name, &result)
	}
	for _, kernels := range []string{"generic", "avx2", "avx512", "neon"} {
		t.Run(kernels, func(t *testing.T) {
			t.Setenv("RAMBO_SIMD", kernels)
			if _, err := simd.Select(); err != nil {
				t.Skip(err)
			}
			index := opened(t, path)
			var group errgroup.Group
			for i, advice := range []engine.Advice{engine.AdviceAuto, engine.AdviceWhole, engine.AdviceBatch, engine.AdviceFault} {
				group.Go(func() error {
					var got bytes.Buffer
					err := errors.Join(index.Advise(advice),
						index.Search(t.Context(), bytes.NewReader(queries), "reads", &got, printHits, engine.QueryOptions{Threads: i + 1}))
					if err == nil && !bytes.Equal(got.Bytes(), want) {
						err = fmt.Errorf("%d threads give other bytes", i+1)
					}
					return err
				})
			}
			must(t, group.Wait())
		})
	}
}

type failingWriter struct{}

func (failingWriter) Write([]byte) (int, error) { return 0, io.ErrShortWrite }

func TestQueriesFailCleanly(t *testing.T) {
	c := unrelated(0, 5, 200)
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for _, test := range []struct {
		ctx     context.Context
		prepare func(*engine.Index, string) error
		options engine.QueryOptions
		want    error
	}{
		{ctx: cancelled, want: context.Canceled},
		{options: engine.QueryOptions{Threshold: 80}, want: engine.ErrOptions},
		{options: engine.QueryOptions{Threshold: math.NaN()}, want: engine.ErrOptions},
		{prepare: func(x *engine.Index, _ string) error { return x.Close() }, want: fs.ErrClosed},
		{prepare: func(_ *engine.Index, path string) error { return os.Truncate(path, 0) }, want: engine.ErrTruncated},
	} {
		path := built(t, c, engine.Options{})
		index, ctx := opened(t, path), cmp.Or(test.ctx, t.Context())
		if errors.Is(test.want, engine.ErrTruncated) && runtime.GOOS == "windows" {
			continue // it does not truncate a mapped file
		}
		if test.prepare != nil {
			must(t, test.prepare(index, path))
		}
		_, err := index.Query(ctx, c["d0000"], test.options)
		for _, err := range []error{err, index.Search(ctx, bytes.NewReader(reads(c, 2000)), "reads", io.Discard, printHits, test.options)} {
			if !errors.Is(err, test.want) {
				t.Errorf("got %v, want %v", err, test.want)
			}
		}
	}
	index := opened(t, built(t, c, engine.Options{}))
	err := index.Search(t.Context(), bytes.NewReader(reads(c, 5000)), "reads", failingWriter{}, printHits, engine.QueryOptions{Threads: 3})
	if !errors.Is(err, io.ErrShortWrite) {
		t.Errorf("a failed write gives %v", err)
	}
}
