package engine_test

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/rambo/rambo/engine"
	"github.com/rambo/rambo/format"
)

func smallIndex(t testing.TB, options engine.Options) []byte {
	path := built(t, unrelated(0, 3, 60), options)
	must(t, engine.Add(t.Context(), path, unrelated(3, 2, 200).inputs(), engine.Resources{}))
	data, err := os.ReadFile(path)
	must(t, err)
	return data
}

func TestVerifyCatchesEveryFlippedByte(t *testing.T) {
	flipEveryByte(t, smallIndex(t, engine.Options{Layout: engine.Rambo, Tables: 2, Cells: 3, Hashes: 1, FPR: 0.3}))
	flipEveryByte(t, smallIndex(t, engine.Options{Exact: engine.ExactAlways}))
}

func flipEveryByte(t *testing.T, data []byte) {
	header, err := format.ReadHeader(data)
	must(t, err)
	catalog, err := format.Decode(data, header)
	must(t, err)
	// All else is padding between pages, which nothing reads.
	slot := uint64(len(header.Encode()))
	used := append(header.Sections[:], format.Extent{Length: 24}, format.Extent{Offset: 4096, Length: slot}, format.Extent{Offset: 8192, Length: slot})
	for _, table := range catalog.Tables {
		for _, block := range table.Blocks {
			used = append(used, format.Extent{Offset: block.Offset, Length: block.Size()})
		}
	}
	file, err := os.Create(filepath.Join(t.TempDir(), "x.rambo"))
	must(t, err)
	defer file.Close()
	_, err = file.Write(data)
	must(t, err)
	for _, extent := range used {
		for at := extent.Offset; at < extent.Offset+extent.Length; at++ {
			_, err = file.WriteAt([]byte{data[at] ^ 1<<(at%8)}, int64(at))
			must(t, err)
			found, err := engine.Verify(t.Context(), file.Name(), engine.Resources{})
			if err == nil || at >= format.DataStart && (len(found) != 1 || !found[0].Fatal && len(found[0].Documents) == 0) {
				t.Fatalf("byte %d: got %+v and %v", at, found, err)
			}
			_, err = file.WriteAt(data[at:at+1], int64(at))
			must(t, err)
		}
	}
}

func TestVerifyNamesTheDocument(t *testing.T) {
	path := built(t, unrelated(0, 20, 2000), engine.Options{Layout: engine.CobsCompact, Cells: 8})
	data, err := os.ReadFile(path)
	must(t, err)
	header, err := format.ReadHeader(data)
	must(t, err)
	catalog, err := format.Decode(data, header)
	must(t, err)
	table := catalog.Tables[0]
	name := string(catalog.Documents.Name(int(table.Members(8 + 5)[0])))
	data[table.Blocks[1].Offset+77] ^= 1 << 5
	must(t, os.WriteFile(path, data, 0o666))
	found, err := engine.Verify(t.Context(), path, engine.Resources{})
	if !errors.Is(err, engine.ErrDamaged) || len(found) != 1 || found[0].Section != "table 0, block 1" ||
		len(found[0].Documents) != 8 || !slices.Equal(found[0].Altered, []string{name}) {
		t.Errorf("got %+v and %v, want %s altered", found, err, name)
	}
}
