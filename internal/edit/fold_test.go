package edit

import (
	"bytes"
	"errors"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/rambo/rambo/format"
	"github.com/rambo/rambo/internal/odds"
)

func anyWidth() *rapid.Generator[uint32] {
	return rapid.OneOf(rapid.Uint32Range(1, 70), rapid.Uint32Range(1, 1700), rapid.SampledFrom([]uint32{256, 511, 512, 513, 1024, 1040}))
}

func TestFoldedBitsAreTheOrOfTheirSources(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		cells := anyWidth().Draw(t, "cells")
		rows := rapid.Uint64Range(1, 600_000/uint64(cells)).Draw(t, "rows")
		file := newDisk(randomIndex{format.Rambo, "a", [][]blockSize{{{cells, rows}}}}.bytes(t))
		source := allBlocks(decode(t, slices.Clone(file.data)))[0]
		cellFolds, heightFolds := rapid.Uint8Range(0, 4).Draw(t, "cell folds"), rapid.Uint8Range(0, 4).Draw(t, "height folds")
		schedule := FoldSchedule{folds: format.Journal{CellFolds: []uint8{cellFolds}, HeightFolds: []uint8{heightFolds}}}
		if checkFolds(source.image, schedule.folds) != nil {
			t.Skip("the block is too small for these folds")
		}
		must(t, change(t, file, func(e *Editor) error { return e.Fold(t.Context(), schedule) }))
		result := allBlocks(sound(t, file.data))[0]

		want := make([][]byte, result.Cells)
		for cell := range cells {
			to, width := cell, cells
			for range cellFolds {
				width = (width + 1) / 2
				to %= width
			}
			if got := result.table.CellOf[cell]; got != to || result.Cells != width {
				t.Fatalf("cell %d went to %d of %d, want %d of %d", cell, got, result.Cells, to, width)
			}
			if want[to] == nil {
				want[to] = make([]byte, (rows-1)>>heightFolds+1)
			}
			for row, bit := range column(source, cell) {
				want[to][row>>heightFolds] |= bit
			}
		}
		for cell := range result.Cells {
			if !bytes.Equal(column(result, cell), want[cell]) {
				t.Fatalf("cell %d has the wrong bits", cell)
			}
		}
	})
}

func TestFoldsAgreeHoweverTheyAreMade(t *testing.T) {
	for _, s := range []randomIndex{
		{format.Auto, "a", [][]blockSize{{{100, 200_001}}, {{300, 40_000}, {1, 100}, {5, 300_000}}}},
		{format.Rambo, "b", [][]blockSize{{{37, 300_000}}, {{37, 300_000}}}},
		{format.CobsClassic, "c", [][]blockSize{{{1500, 30_000}}}},
	} {
		t.Run(s.layout.String(), func(t *testing.T) {
			data := s.bytes(t)
			atOnce, oneByOne := newDisk(data), newDisk(data)
			must(t, change(t, atOnce, foldTimes(3)))
			schedule := NoFolds(decode(t, data).Catalog)
			for range 3 {
				must(t, change(t, oneByOne, foldTimes(1)))
				schedule, _ = schedule.Next()
			}
			path := filepath.Join(t.TempDir(), "copy.rambo")
			must(t, FoldCopy(t.Context(), testJob(t), decode(t, data), schedule, path, false))
			copied, err := os.ReadFile(path)
			must(t, err)

			want := sound(t, atOnce.data)
			for _, got := range [][]byte{atOnce.data, oneByOne.data, copied} {
				if content(t, sound(t, got)) != content(t, want) || uint64(len(got)) != schedule.Result.FileSize() {
					t.Errorf("the results differ, or %d bytes are not the %d planned", len(got), schedule.Result.FileSize())
				}
			}
			if planned, actual := odds.Rate(schedule.Result), odds.Rate(want.Catalog); math.Abs(planned/actual-1) > 0.1 {
				t.Errorf("planned an error rate of %.3f, and got %.3f", planned, actual)
			}
			// Two journals, each of at most one chunk here.
			if extra := atOnce.longest - len(data); extra > 2<<20+4*format.PageSize {
				t.Errorf("the fold took %d bytes of extra disk", extra)
			}
		})
	}
}

func TestFoldChoosesTheMorePreciseAxis(t *testing.T) {
	for _, test := range []struct {
		name        string
		layout      format.Layout
		emptied     []string
		first, last string
	}{
		{name: "rambo", layout: format.Rambo, first: "cells", last: "cells"},
		{name: "evenly loaded cells", layout: format.Auto, first: "height", last: "height"},
		{name: "half the cells unused", layout: format.Auto, emptied: names("a", 32, 64), first: "cells", last: "height"},
	} {
		t.Run(test.name, func(t *testing.T) {
			file := newDisk(randomIndex{test.layout, "a", [][]blockSize{{{64, 4096}}, {{64, 4096}}}}.bytes(t))
			must(t, change(t, file, removing(test.emptied...)))
			image := decode(t, file.data)
			clear(image.Tables[0].Ones[64-len(test.emptied):])
			folds := chooseFolds(image.Catalog)
			for i, want := range []string{test.first, test.last} {
				if got := []string{"height", "cells"}[folds.CellFolds[i]]; got != want || folds.CellFolds[i]+folds.HeightFolds[i] != 1 {
					t.Errorf("table %d folds its %s, want its %s", i, got, want)
				}
			}
		})
	}
}

func TestChangesRefuseDamagedRows(t *testing.T) {
	data := randomIndex{format.CobsClassic, "a", [][]blockSize{{{20, 9000}}}}.bytes(t)
	data[format.DataStart+100] ^= 1
	for name, apply := range map[string]func(*Editor) error{
		"fold":  foldTimes(1),
		"add":   adding(decode(t, randomIndex{format.CobsClassic, "b", [][]blockSize{{{2, 9000}}}}.bytes(t))),
		"stack": func(e *Editor) error { _, err := stack(t, &e.Image); return err },
	} {
		file := newDisk(data)
		if err := change(t, file, apply); !errors.Is(err, format.ErrDamaged) || !bytes.Equal(file.data, data) {
			t.Errorf("%s: got %v, and the file unchanged: %t", name, err, bytes.Equal(file.data, data))
		}
	}
}

// Whichever row of a half-folded file is damaged, the damage must not end up under a sound checksum.
func TestAResumedFoldHidesNoDamage(t *testing.T) {
	tall := randomIndex{format.CobsCompact, "a", [][]blockSize{{{64, 9000}, {64, 8000}, {64, 7000}, {512, 40_000}}}}
	for name, data := range map[string][]byte{"Bloom": tall.bytes(t), "mixed": mixed(t)} {
		t.Run(name, func(t *testing.T) { damageHalfFolds(t, crashCase{before: data, apply: foldTimes(1)}) })
	}
}

func damageHalfFolds(t *testing.T, c crashCase) {
	want, refused := c.uninterrupted(t), map[bool]int{}
	for operation := 1; operation <= want.operations; operation += 2 {
		killed := c.cutAt(t, newDisk(c.before), operation)
		half := decode(t, killed.data)
		if half.Header.Progress == 0 {
			continue
		}
		for _, at := range []uint64{format.DataStart, half.Header.Progress - 1, half.Header.Progress, half.BlocksEnd() / 2, half.BlocksEnd() - 1} {
			file := newDisk(killed.data)
			file.data[at] ^= 1
			if err := change(t, file, c.apply); errors.Is(err, format.ErrDamaged) {
				refused[at < half.Header.Progress]++
			} else if must(t, err); content(t, sound(t, file.data)) != want.after {
				t.Errorf("killed at operation %d, damage to byte %d went unnoticed", operation, at)
			}
		}
	}
	if refused[false] == 0 || refused[true] == 0 {
		t.Errorf("it refused damage %d times before the progress, and %d times after", refused[true], refused[false])
	}
}
