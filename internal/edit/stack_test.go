package edit

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/rambo/rambo/format"
	"github.com/rambo/rambo/internal/store"
)

func stack(t *testing.T, parts ...*store.Image) (*store.Image, error) {
	path := filepath.Join(t.TempDir(), "all.rambo")
	if err := Stack(t.Context(), testJob(t), path, parts, false); err != nil {
		return nil, err
	}
	data, err := os.ReadFile(path)
	must(t, err)
	return sound(t, data), nil
}

func widths(table format.Table) []uint32 {
	var cells []uint32
	for _, b := range table.Blocks {
		cells = append(cells, b.Cells)
	}
	return cells
}

func TestStackKeepsEveryFilter(t *testing.T) {
	anySize := rapid.Custom(func(t *rapid.T) blockSize {
		return blockSize{anyWidth().Draw(t, "cells"), rapid.SampledFrom([]uint64{70, 192}).Draw(t, "rows")}
	})
	rapid.Check(t, func(r *rapid.T) {
		var parts []*store.Image
		for i := range rapid.IntRange(1, 4).Draw(r, "parts") {
			layout := rapid.SampledFrom([]format.Layout{format.Auto, format.Rambo, format.CobsClassic}).Draw(r, "layout")
			tables := rapid.SliceOfN(rapid.SliceOfN(anySize, 1, 2), 1, 3).Draw(r, "tables")
			file := newDisk(randomIndex{layout, fmt.Sprint(9 - i), tables}.bytes(r))
			must(r, change(r, file, removing(names(fmt.Sprint(9-i), 0, rapid.IntRange(0, 1).Draw(r, "removed"))...)))
			parts = append(parts, decode(r, file.data))
		}
		all, err := stack(t, parts...)
		must(r, err)
		documents, err := mergeDocuments(parts...)
		must(r, err)
		if all.Documents.Len() != len(documents) {
			r.Fatalf("got %d documents, want %d", all.Documents.Len(), len(documents))
		}
		for _, d := range documents {
			for fromEnd := 1; fromEnd <= 3; fromEnd++ {
				if name := string(d.name()); !bytes.Equal(filter(all, name, fromEnd), filter(d.part, name, fromEnd)) {
					r.Fatalf("%s has other bits in table %d from the end", name, fromEnd)
				}
			}
		}
	})
}

func TestStackWidths(t *testing.T) {
	for _, test := range []struct {
		name        string
		layout      format.Layout
		shards      int
		first, last []uint32
	}{
		{"a merged table is one block", format.Auto, 16, []uint32{16 * 37}, []uint32{256, 256, 256, 256, 256, 256, 64}},
		{"a last table spares padding", format.Auto, 3, []uint32{3 * 37}, []uint32{256, 32, 12}},
		{"rambo is one block a table", format.Rambo, 7, []uint32{7 * 37}, []uint32{700}},
	} {
		t.Run(test.name, func(t *testing.T) {
			var parts []*store.Image
			for i := range test.shards {
				parts = append(parts, decode(t, randomIndex{test.layout, fmt.Sprintf("%c", 'a'+i), [][]blockSize{{{37, 640}}, {{100, 128}}}}.bytes(t)))
			}
			all, err := stack(t, parts...)
			must(t, err)
			if first, last := widths(all.Tables[0]), widths(all.Tables[1]); !slices.Equal(first, test.first) || !slices.Equal(last, test.last) {
				t.Errorf("got blocks of %v and %v cells, want %v and %v", first, last, test.first, test.last)
			}
			if d, _ := all.Documents.Find("c000005"); all.Tables[0].CellOf[d] != 2*37+5 {
				t.Errorf("cell 5 of shard 2 became cell %d", all.Tables[0].CellOf[d])
			}
		})
	}
}

func TestStackGathersRelatives(t *testing.T) {
	const shards, families = 8, 200
	var parts []*store.Image
	for i := range shards {
		// The shards have the same bits, under other names.
		part := decode(t, randomIndex{format.Auto, "a", [][]blockSize{{{4, 64}}, {{families, 1024}}}}.bytes(t))
		for d := range families {
			part.Documents.Name(d)[0] += byte(i)
		}
		parts = append(parts, decode(t, seal(t, part)))
	}
	all, err := stack(t, parts...)
	must(t, err)
	divided := 0
	for family := range families {
		blocks := map[uint32]bool{}
		for i := range shards {
			blocks[all.Tables[1].CellOf[i*families+family]/candidateCells] = true
		}
		divided += len(blocks) - 1
	}
	if cuts := len(all.Tables[1].Blocks) - 1; divided > cuts {
		t.Errorf("%d cuts divide families %d times", cuts, divided)
	}
}

func TestStackNamesTheDifference(t *testing.T) {
	for _, test := range []struct {
		alter func(*store.Image)
		kind  error
		want  string
	}{
		{func(b *store.Image) { b.K = 21 }, ErrMismatch, "k is 31 in a.rambo, but 21 in b.rambo"},
		{func(b *store.Image) { b.Alphabet = format.Protein }, ErrMismatch, "alphabet is dna in a.rambo, but protein"},
		{func(b *store.Image) { b.Hashing = format.Overlapping }, ErrMismatch, "hash scheme is independent in a.rambo, but overlapping"},
		{func(b *store.Image) { b.Hashes = 3 }, ErrMismatch, "number of hashes is 1 in a.rambo, but 3"},
		{func(b *store.Image) { b.Minimizer = 15 }, ErrMismatch, "--locality"},
		{func(b *store.Image) { b.StopWords = []string{"the"} }, ErrMismatch, "stop words"},
		{func(b *store.Image) { b.Tables[0].Seed++ }, ErrMismatch, "seed"},
		{func(*store.Image) {}, ErrDuplicate, `"x000000" is in both a.rambo and b.rambo (and 2 more)`},
	} {
		s := randomIndex{format.Auto, "x", [][]blockSize{{{3, 64}}}}
		a, b := decode(t, s.bytes(t)), decode(t, s.bytes(t))
		a.Path, b.Path = "a.rambo", "b.rambo"
		test.alter(b)
		if _, err := stack(t, a, b); !errors.Is(err, test.kind) || !strings.Contains(err.Error(), test.want) {
			t.Errorf("got %v, want %q", err, test.want)
		}
	}
}
