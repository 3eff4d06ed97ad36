package edit

import (
	"bytes"
	"errors"
	"fmt"
	"testing"

	"github.com/rambo/rambo/format"
	"github.com/rambo/rambo/internal/store"
)

func TestManySmallAdds(t *testing.T) {
	const adds, height = 100, 32768
	file := newDisk(randomIndex{format.Auto, "a", [][]blockSize{{{512, height}}, {{512, 4096}}}}.bytes(t))
	var parts []*store.Image
	for i := range adds {
		parts = append(parts, decode(t, randomIndex{format.Auto, fmt.Sprintf("b%d-", i), [][]blockSize{{{3, height}}, {{8, 4096}}}}.bytes(t)))
		must(t, change(t, file, adding(parts[i])))
		image := decode(t, file.data)
		if blocks := len(image.Tables[0].Blocks); blocks > 3 {
			t.Fatalf("after %d adds every query reads %d blocks", i+1, blocks)
		}
		if live := totalSize(allBlocks(image)) + image.SectionsSize(); float64(len(file.data)) > 1.1*float64(live) {
			t.Fatalf("after %d adds the file has %d bytes, of which %d are in use", i+1, len(file.data), live)
		}
	}
	image := sound(t, file.data)
	if cells := image.Tables[0].Cells() - 512; cells > adds {
		t.Errorf("%d light cells became %d", 3*adds, cells)
	}
	for _, b := range blocksOf(image, 0) {
		for cell := range b.Cells {
			if b.fill(cell) > 1.02*b.table.Fill {
				t.Fatalf("%s has a cell with a fill of %.3f", b, b.fill(cell))
			}
		}
	}
	for _, part := range parts {
		name := string(part.Documents.Name(5))
		if !bytes.Equal(filter(image, name, 1), filter(part, name, 1)) {
			t.Fatalf("%s has other bits in the last table", name)
		}
		shared := filter(image, name, 2)
		for row, bit := range filter(part, name, 2) {
			if bit > shared[row] {
				t.Fatalf("%s lost row %d of the screen", name, row)
			}
		}
	}
}

func TestAddLeavesLargeBlocksAlone(t *testing.T) {
	const rows = 2 * smallBlock / 64
	large := &store.Image{Catalog: &format.Catalog{Tables: []format.Table{{Blocks: []format.Block{{Range: rows, Cells: 400, Entry: true}}}}}}
	e := &Editor{Image: *large}
	added := &block{Block: &format.Block{Range: rows, Cells: 2, Entry: true}}
	if old, groups := e.growTable(0, []*block{added}); len(old) != 1 || len(groups[0]) != 1 {
		t.Errorf("two cells would have %d bytes rewritten", totalSize(groups[0]))
	}
}

func TestRefusedChangesLeaveTheFileAlone(t *testing.T) {
	s := randomIndex{format.Auto, "a", [][]blockSize{{{3, 64}}}}
	for _, test := range []struct {
		apply func(*Editor) error
		want  error
	}{
		{adding(decode(t, s.bytes(t))), ErrDuplicate},
		{adding(decode(t, randomIndex{format.Auto, "b", [][]blockSize{{{1, 64}}, {{3, 64}}}}.bytes(t))), ErrMismatch},
		{removing("a000001", "b000001"), ErrNoDocument},
	} {
		file := newDisk(s.bytes(t))
		if err := change(t, file, test.apply); !errors.Is(err, test.want) || file.written > 0 {
			t.Errorf("got %v after writing %d bytes, want %v", err, file.written, test.want)
		}
	}
}

func TestRemoveFreesEmptyBlocks(t *testing.T) {
	before := decode(t, randomIndex{format.CobsCompact, "a", [][]blockSize{{{8, 100_000}, {8, 50_000}}}}.bytes(t))
	file := newDisk(before.Data)
	must(t, change(t, file, removing(names("a", 0, 9)...)))
	after := sound(t, file.data)
	if len(file.data) > len(before.Data)-100_000 || after.Documents.Len() != 7 {
		t.Errorf("%d bytes became %d, with %d documents", len(before.Data), len(file.data), after.Documents.Len())
	}
	for _, name := range names("a", 9, 16) {
		if !bytes.Equal(filter(after, name, 1), filter(before, name, 1)) {
			t.Errorf("%s has other bits", name)
		}
	}
	must(t, change(t, file, removing(names("a", 9, 16)...)))
	if empty := sound(t, file.data); len(empty.Tables[0].Blocks) > 0 || len(file.data) > 4*format.PageSize {
		t.Errorf("an empty index has %d bytes", len(file.data))
	}
}
