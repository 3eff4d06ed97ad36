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
	return o
}

// Every answer must be exactly the documents that reach the threshold when all are counted in full,
// so sampling changes nothing; and no full count may be below the oracle's.
func TestMatchedIsNeverBelowTheTruth(t *testing.T) {
	path := filepath.Join(t.TempDir(), "x.rambo")
	rapid.Check(t, func(t *rapid.T) {
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		c, options := corpus{}, drawOptions(t)
		for i := range rapid.IntRange(1, 40).Draw(t, "documents") {
			c[fmt.Sprint(i)] = mutated(random, randomDNA(random.Uint64N(4), 20<<random.IntN(7)), "ACGT", 0.01)
		}
		options.Force = true
		must(t, engine.Build(t.Context(), path, c.inputs(), options))
		index, err := engine.Open(path)
		must(t, err)
		defer func() { must(t, index.Close()) }()

		for range 4 {
			query := randomDNA(random.Uint64N(5), 30<<random.IntN(5))
			query = mutated(random, query[random.IntN(len(query)/2):], "ACGTN", 0.02*random.Float64())
			all, err := index.Query(t.Context(), query, engine.QueryOptions{Threshold: engine.AllDocuments})
			must(t, err)
			checkCounts(t, c, query, options.K, all)
			for _, threshold := range []float64{0.1, 0.5, 0.8, 1} {
				need := int(math.Ceil(threshold*float64(all.Total) - 1e-9))
				want := slices.DeleteFunc(slices.Clone(all.Hits), func(hit engine.Hit) bool { return hit.Matched < need })
				got, err := index.Query(t.Context(), query, engine.QueryOptions{Threshold: threshold})
				if must(t, err); !slices.Equal(got.Hits, want) {
					t.Fatalf("at %v: got %v, want %v", threshold, got.Hits, want)
				}
			}
		}
	})
}

func checkCounts(t *rapid.T, c corpus, query []byte, k int, all engine.Result) {
	runs, total := bytes.Split(query, []byte("N")), 0
	for _, run := range runs {
		total += max(0, len(run)-k+1)
	}
	if all.Total != total || len(all.Hits) != len(c)*min(total, 1) {
		t.Fatalf("%d terms and %d hits, want %d and every document", all.Total, len(all.Hits), total)
	}
	for _, hit := range all.Hits {
		truth := 0
		for _, run := range runs {
			truth += c.matched(hit.Document, run, k)
		}
		if hit.Matched < truth || hit.Matched > total {
			t.Fatalf("%+v, but it holds %d of %d terms", hit, truth, total)
		}
	}
	if !slices.IsSortedFunc(all.Hits, func(a, b engine.Hit) int { return cmp.Or(b.Matched-a.Matched, strings.Compare(a.Document, b.Document)) }) {
		t.Fatalf("out of order: %v", all.Hits)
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
		if test.prepare != nil && test.prepare(index, path) != nil {
			continue // Windows does not truncate a mapped file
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
