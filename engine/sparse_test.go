//go:build unix

package engine_test

import (
	"path/filepath"
	"slices"
	"testing"

	"github.com/rambo/rambo/engine"
	"github.com/rambo/rambo/format"
	"github.com/rambo/rambo/internal/store"
	"github.com/rambo/rambo/internal/terms"
	"github.com/rambo/rambo/simd"
)

// The file is nearly all holes. Its one block has 2^35 rows of 64 bytes.
func TestASparseIndexOfTwoTerabytes(t *testing.T) {
	const rows, cell = 1 << 35, 511
	scheme := format.Scheme{Alphabet: format.DNA, Hashing: format.Independent, K: 31, Hashes: 1}
	c := &format.Catalog{Parameters: format.Parameters{Scheme: scheme, Layout: format.Rambo}}
	c.Documents.Append("far", 1)
	block := format.Block{Offset: format.DataStart, Range: rows, Cells: cell + 1, Entry: true}
	block.Checksums = make([]uint64, block.Chunks())
	c.Tables = []format.Table{{Fill: 0.5, Blocks: []format.Block{block}, Ones: make([]uint64, cell+1)}}
	c.Tables[0].Place([]uint32{cell})

	path := filepath.Join(t.TempDir(), "sparse.rambo")
	pending, err := store.Create(path, 0, false)
	must(t, err)
	defer pending.Discard()
	kernels, err := simd.Select()
	must(t, err)
	mapper := terms.NewMapper(kernels, scheme, 0, &block)
	var far [][]byte // terms whose row is in the last ten-thousandth of the block; the first is not planted
	for seed := uint64(0); len(far) < 6; seed++ {
		var keys terms.Keys
		term := randomDNA(seed, 31)
		keys.Add(kernels, scheme, term)
		mapper.Rows(keys.Keys, keys.Keys, 0, 1)
		if row := keys.Keys[0]; row > rows-rows/10_000 {
			if far = append(far, term); len(far) == 1 {
				continue
			}
			if _, err := pending.WriteAt([]byte{1 << (cell % 8)}, int64(block.Offset+row*64+cell/8)); err != nil {
				t.Skipf("this file system takes no file of 2 TB: %v", err)
			}
		}
	}
	must(t, pending.Commit(c))

	index := opened(t, path)
	var matched []int
	for _, term := range far {
		result, err := index.Query(t.Context(), term, engine.QueryOptions{Threshold: engine.AllDocuments})
		must(t, err)
		matched = append(matched, result.Hits[0].Matched)
	}
	if want := []int{0, 1, 1, 1, 1, 1}; !slices.Equal(matched, want) {
		t.Errorf("matched %v, want %v", matched, want)
	}
}
