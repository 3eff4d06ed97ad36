package engine_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/rambo/rambo/engine"
	"github.com/rambo/rambo/internal/store"
)

func expectSameRows(t *testing.T, gotPath, wantPath string) {
	t.Helper()
	got, err := store.Open(gotPath)
	must(t, err)
	defer got.Close()
	want, err := store.Open(wantPath)
	must(t, err)
	defer want.Close()
	for i, table := range want.Tables {
		if !slices.Equal(got.Tables[i].CellOf, table.CellOf) || !slices.Equal(got.Tables[i].Ones, table.Ones) {
			t.Fatalf("table %d has other cells", i)
		}
		for b, block := range table.Blocks {
			if other := got.Tables[i].Blocks[b]; !bytes.Equal(got.Data[other.Offset:][:other.Size()], want.Data[block.Offset:][:block.Size()]) {
				t.Fatalf("table %d, block %d has other rows", i, b)
			}
		}
	}
}

func TestFoldEqualsASmallerBuild(t *testing.T) {
	documents := unrelated(0, 150, 300)
	rambo := func(cells int) engine.Options {
		return engine.Options{Layout: engine.Rambo, Tables: 3, Cells: cells, Rows: 6400, Hashes: 2}
	}
	cobs := func(rows int64) engine.Options { return engine.Options{Layout: engine.CobsClassic, Rows: rows} }
	for _, test := range []struct {
		from, to engine.Options
		times    int
	}{
		{rambo(2), rambo(1), 1},
		{rambo(6), rambo(3), 1},
		{rambo(100), rambo(50), 1},
		{rambo(512), rambo(256), 1},
		{rambo(1026), rambo(513), 1},
		{rambo(2000), rambo(250), 3},
		{cobs(12800), cobs(3200), 2},
	} {
		t.Run(fmt.Sprint(test.from.Layout, "/", test.from.Cells), func(t *testing.T) {
			path := built(t, documents, test.from)
			_, err := engine.Fold(t.Context(), path, engine.FoldOptions{Times: test.times, Force: true})
			must(t, err)
			expectSameRows(t, path, built(t, documents, test.to))
		})
	}
}

func TestCancelledFoldResumes(t *testing.T) {
	// The first of its steps takes 16 MiB.
	path := built(t, unrelated(0, 300, 100), engine.Options{Layout: engine.CobsClassic, Rows: 600_000})
	_, err := engine.Fold(t.Context(), path, engine.FoldOptions{Output: path + ".whole"})
	must(t, err)

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	nearTheEnd := engine.Resources{Progress: func(stage string, done, total int64) {
		if stage == "folding" && done == total {
			cancel()
		}
	}}
	if _, err := engine.Fold(ctx, path, engine.FoldOptions{Resources: nearTheEnd}); !errors.Is(err, context.Canceled) || !errors.Is(err, engine.ErrFolding) {
		t.Fatalf("got %v", err)
	}
	_, openErr := engine.Open(path)
	_, verifyErr := engine.Verify(t.Context(), path, engine.Resources{})
	_, dryErr := engine.Fold(t.Context(), path, engine.FoldOptions{DryRun: true})
	addErr := engine.Add(t.Context(), path, unrelated(300, 1, 100).inputs(), engine.Resources{})
	for _, err := range []error{openErr, verifyErr, dryErr, addErr} {
		if !errors.Is(err, engine.ErrFolding) || !strings.HasSuffix(err.Error(), "ramboctl fold "+path) {
			t.Errorf("got %v, want the command that resumes the fold", err)
		}
	}
	if steps, err := engine.Fold(t.Context(), path, engine.FoldOptions{Times: 3}); err != nil || len(steps) > 0 {
		t.Fatalf("resuming: got %v and %v", steps, err)
	}
	expectSameRows(t, path, path+".whole")
}
