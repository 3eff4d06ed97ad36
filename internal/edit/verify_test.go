package edit

import (
	"slices"
	"strings"
	"testing"

	"github.com/rambo/rambo/format"
	"github.com/rambo/rambo/internal/store"
)

// These faults have sound checksums, as a faulty writer would give them. Package engine flips bits.
func TestVerifyChecksTheRules(t *testing.T) {
	lastTable := func(image *store.Image) *format.Table { return &image.Tables[1] }
	for _, test := range []struct {
		name             string
		alter            func(*store.Image)
		section, problem string
		document         string
	}{
		{"repeated name", func(x *store.Image) { x.Documents.Name(1)[6] = '0' }, "documents section", "repeated", "a000000"},
		{"maps disagree", func(x *store.Image) { lastTable(x).CellOf[2] = 3 }, "table 1", "disagree", "a000002"},
		{"no last cell", func(x *store.Image) {
			lastTable(x).CellOf[2] = format.NoCell
			lastTable(x).Place(lastTable(x).CellOf)
		}, "table 1", "follow on", "a000002"},
		{"first block is no entry", func(x *store.Image) { x.Tables[0].Blocks[0].Entry = false }, "table 0", "follow on", "a000004"},
		{"needless entry", func(x *store.Image) { lastTable(x).Blocks[1].Entry = true }, "table 1", "follow on", "a000005"},
		{"overlap", func(x *store.Image) { lastTable(x).Blocks[1].Offset = lastTable(x).Blocks[0].Offset }, "table 1, block 1", "overlaps", "a000005"},
		{"ones", func(x *store.Image) { lastTable(x).Ones[4]++ }, "table 1, block 1", "as many ones", "a000004"},
		{"stray cell", func(x *store.Image) { blocksOf(x, 1)[0].rows()[0] |= 8 }, "table 1, block 0", "after its last", "a000000"},
		{"stray row", func(x *store.Image) {
			blocksOf(x, 1)[0].rows()[50] |= 1
			lastTable(x).Ones[0]++
		}, "table 1, block 0", "after its last", "a000000"},
		{"broken groups", func(x *store.Image) { x.Hashing, x.Minimizer = format.Overlapping, 15 }, "table 1, block 0", "whole groups", "a000000"},
	} {
		t.Run(test.name, func(t *testing.T) {
			image := decode(t, randomIndex{format.Auto, "a", [][]blockSize{{{2, 640}}, {{3, 100}, {3, 128}}}}.bytes(t))
			test.alter(image)
			found, err := Verify(t.Context(), testJob(t), decode(t, seal(t, image)), nil)
			must(t, err)
			if !slices.ContainsFunc(found, func(d Damage) bool {
				return d.Section == test.section && strings.Contains(d.Problem, test.problem) && slices.Contains(d.Documents, test.document)
			}) {
				t.Errorf("found %+v", found)
			}
		})
	}
}

func TestVerifyChecksExactBlocks(t *testing.T) {
	data := family(t, "f", 4).Data
	problems := func(alter func(*block)) (found []string) {
		image := decode(t, slices.Clone(data))
		alter(allBlocks(image)[0])
		damage, err := Verify(t.Context(), testJob(t), decode(t, seal(t, image)), nil)
		must(t, err)
		for _, d := range damage {
			found = append(found, d.Problem)
		}
		return found
	}
	if found := problems(func(b *block) { b.table.Place([]uint32{0, 0, 2, 3}) }); len(found) != 1 || !strings.Contains(found[0], "share a cell") {
		t.Errorf("two documents in one cell: found %q", found)
	}
	// The block still opens, but its index no longer leads to the k-mers of its strings.
	if found := problems(func(b *block) {
		clear(b.rows()[1000:2000])
		_, err := b.open()
		must(t, err)
	}); len(found) != 1 {
		t.Errorf("wiped bytes: found %q", found)
	}
}
