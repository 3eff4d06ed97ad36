package engine_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"

	"github.com/rambo/rambo/engine"
)

func TestResourcesDoNotChangeTheBytes(t *testing.T) {
	c := unrelated(0, 70, 300)
	c["giant"] = randomDNA(99, 50_000)
	for _, test := range []struct {
		c       corpus
		options engine.Options
	}{
		{c, engine.Options{Cells: 16}},
		{c, engine.Options{Layout: engine.Rambo, Cells: 600, Tables: 2, Rows: 30_001}}, // several tiles
		{unrelated(0, 3, 300), engine.Options{Cells: 2, Rows: 9_000_000}},              // columns taller than the memory
	} {
		var want []byte
		for _, resources := range []engine.Resources{{Threads: 1}, {Threads: 3}, {Memory: 1}, {Memory: 48 << 20, Threads: 2}} {
			test.options.Resources = resources
			got, err := os.ReadFile(built(t, test.c, test.options))
			if must(t, err); want == nil {
				want = got
			} else if !bytes.Equal(got, want) {
				t.Errorf("%+v gives other bytes", test.options)
			}
		}
	}
}

func TestPlanPredictsTheBuild(t *testing.T) {
	c := unrelated(0, 600, 1000)
	planned, err := engine.Plan(t.Context(), c.inputs(), engine.Options{})
	must(t, err)
	actual, err := engine.Inspect(built(t, c, engine.Options{}))
	must(t, err)
	if ratio := actual.FPR / planned.FPR; planned.Size != actual.Size || ratio < 0.8 || ratio > 1.25 || planned.BuildMemory < planned.Size {
		t.Errorf("planned %d bytes at %g in %d of memory, and built %d at %g", planned.Size, planned.FPR, planned.BuildMemory, actual.Size, actual.FPR)
	}
}

// Cells are filled with the documents whose signatures are most alike, which hides how much else they differ in.
func TestPlanPredictsTheRateOfLargeFamilies(t *testing.T) {
	for _, test := range []struct {
		families  int
		mutations float64
	}{{1, 0.002}, {2, 0.01}, {30, 0.005}} {
		c, random, options := corpus{}, rand.New(rand.NewPCG(8, 9)), engine.Options{Exact: engine.ExactNever, Cells: 32}
		for i := range 600 {
			c[fmt.Sprint(i)] = mutated(random, randomDNA(uint64(i%test.families), 8000), "ACGT", test.mutations)
		}
		planned, err := engine.Plan(t.Context(), c.inputs(), options)
		must(t, err)
		// Inspect counts the bits that the build has set.
		if ratio := inspected(t, built(t, c, options)).FPR / planned.FPR; ratio < 0.6 || ratio > 1.5 {
			t.Errorf("%+v: the rate is %.2f times the planned one", test, ratio)
		}
	}
}

func TestRepeatsTakeNoRoom(t *testing.T) {
	genome := randomDNA(1, 200_000)
	var reads []byte
	for start := 0; start+150 <= len(genome); start += 5 {
		reads = append(append(reads, genome[start:start+150]...), 'N')
	}
	var sizes []int64
	for _, document := range [][]byte{genome, reads} {
		info, err := engine.Plan(t.Context(), corpus{"a": document}.inputs(), engine.Options{})
		must(t, err)
		sizes = append(sizes, info.Size)
	}
	if sizes[0] != sizes[1] {
		t.Errorf("the genome takes %d bytes, and its reads %d", sizes[0], sizes[1])
	}
}

func TestAFailedBuildLeavesNothing(t *testing.T) {
	broken := engine.Inputs{Documents: func(yield func(engine.Document) bool) {
		yield(engine.Document{Name: "a", Records: func(yield func([]byte, error) bool) { yield(nil, io.ErrUnexpectedEOF) }})
	}}
	sound := unrelated(0, 5, 200).inputs()
	for _, test := range []struct {
		in       engine.Inputs
		options  engine.Options
		cancelAt string
		want     error
	}{
		{in: broken, want: io.ErrUnexpectedEOF},
		{in: sound, options: engine.Options{K: 287}, want: engine.ErrOptions},
		{in: sound, options: engine.Options{Layout: engine.CobsClassic, Tables: 2}, want: engine.ErrOptions},
		{in: sound, cancelAt: "sketching", want: context.Canceled},
		{in: sound, options: engine.Options{Exact: engine.ExactAlways}, cancelAt: "merging", want: context.Canceled},
		{in: sound, cancelAt: "indexing", want: context.Canceled},
		{in: sound, cancelAt: "writing", want: context.Canceled},
	} {
		folder := t.TempDir()
		ctx, cancel := context.WithCancel(t.Context())
		test.options.TempDir = folder
		test.options.Progress = func(stage string, _, _ int64) {
			if stage == test.cancelAt {
				cancel()
			}
		}
		err := engine.Build(ctx, filepath.Join(folder, "x.rambo"), test.in, test.options)
		cancel()
		if left, _ := os.ReadDir(folder); !errors.Is(err, test.want) || len(left) > 0 {
			t.Errorf("got %v, want %v; the folder holds %v", err, test.want, left)
		}
	}
}
