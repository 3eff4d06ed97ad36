package engine_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"os"
	"path/filepath"
	"runtime/metrics"
	"slices"
	"strings"
	"testing"

	"github.com/rambo/rambo/engine"
	"github.com/rambo/rambo/format"
)

func allocated() uint64 {
	sample := []metrics.Sample{{Name: "/gc/heap/allocs:bytes"}}
	metrics.Read(sample)
	return sample[0].Value.Uint64()
}

// exercise gives a small file of any content to everything that reads an index. Nothing may panic or take much
// memory, and what Verify passes must work.
func exercise(t *testing.T, path string, data []byte) {
	must(t, os.WriteFile(path, data, 0o666))
	before, one := allocated(), engine.Resources{Threads: 1}
	_, verifyErr := engine.Verify(t.Context(), path, one)
	_, inspectErr := engine.Inspect(path)
	_, _ = engine.Fold(t.Context(), path, engine.FoldOptions{DryRun: true})
	index, err := engine.Open(path)
	if err != nil && !strings.Contains(err.Error(), path) {
		t.Errorf("the error %q does not name the file", err)
	}
	if err == nil {
		for _, threshold := range []float64{engine.AllDocuments, 0.1, 1} {
			for _, query := range [][]byte{unrelated(0, 1, 75)["d0000"], relatives()["r2"], []byte("the dog barks")} {
				_, queryErr := index.Query(t.Context(), query, engine.QueryOptions{Threshold: threshold, Details: threshold == 0.1})
				err = errors.Join(err, queryErr)
			}
		}
		must(t, index.Close())
	}
	if err = errors.Join(err, inspectErr); verifyErr == nil && err != nil {
		t.Errorf("Verify passed, but then: %v", err)
	}
	// Compacting decodes an exact block that has lost a document.
	if engine.Remove(t.Context(), path, []string{"r1"}, one) == nil && engine.Compact(t.Context(), path, one) == nil && verifyErr == nil {
		if _, err := engine.Verify(t.Context(), path, one); err != nil {
			t.Errorf("Verify passed, but not after a change: %v", err)
		}
	}
	if used := allocated() - before; used > 64<<20 {
		t.Errorf("a file of %d bytes took %d of memory", len(data), used)
	}
}

// relatives returns documents that share most of their k-mers.
func relatives() corpus {
	c := corpus{}
	for i, name := range []string{"r0", "r1", "r2", "r3", "r4"} {
		c[name] = randomDNA(7, 400)
		copy(c[name][60*i:], randomDNA(uint64(8+i), 3))
	}
	return c
}

// FuzzCatalog gives everything that reads an index a catalog of any bytes, under sound checksums.
// FuzzDecode in package format covers the header.
func FuzzCatalog(f *testing.F) {
	var rows []byte
	for _, options := range []engine.Options{{}, {Layout: engine.Rambo, Tables: 2, Cells: 5}, {Locality: true, Tables: 2, Cells: 2}} {
		data := smallIndex(f, options)
		header, err := format.ReadHeader(data)
		must(f, err)
		var sections [4][]byte
		for s := range sections {
			sections[s], err = header.Read(data, format.Section(s))
			must(f, err)
		}
		f.Add(sections[0], sections[1], sections[2], sections[3])
		if len(data) > len(rows) {
			rows = data[:header.Sections[0].Offset]
		}
	}
	rows = append(rows, make([]byte, 4*format.PageSize)...)
	path := filepath.Join(f.TempDir(), "x.rambo")
	f.Fuzz(func(t *testing.T, parameters, documents, tables, checksums []byte) {
		data := bytes.Clone(rows)
		var header format.Header
		for s, section := range [][]byte{parameters, documents, tables, checksums} {
			header.Sections[s] = format.Extent{Offset: uint64(len(data)), Length: uint64(len(section)), Checksum: format.Checksum(section)}
			data = append(append(data, section...), make([]byte, -len(section)&7)...)
		}
		header.Size = uint64(len(data))
		copy(data, header.Front())
		exercise(t, path, data)
	})
}

// FuzzIndex damages the header, the sections and the blocks of sound indexes, and then repairs every checksum.
// Four bytes of damage name one of those parts, a place in it, and the byte to put there.
func FuzzIndex(f *testing.F) {
	contentOf := func(path string) []byte {
		data, err := os.ReadFile(path)
		must(f, err)
		return data
	}
	mixed := filepath.Join(f.TempDir(), "mixed.rambo")
	must(f, engine.Stack(f.Context(), mixed, []string{
		built(f, unrelated(0, 3, 60), engine.Options{Tables: 2, Cells: 2}), built(f, relatives(), engine.Options{Exact: engine.ExactAlways}),
	}, engine.StackOptions{}))
	originals := [][]byte{
		smallIndex(f, engine.Options{}),
		smallIndex(f, engine.Options{Layout: engine.Rambo, Tables: 2, Cells: 5}),
		smallIndex(f, engine.Options{Locality: true, Tables: 2, Cells: 2}),
		contentOf(built(f, relatives(), engine.Options{Exact: engine.ExactAlways})),
		contentOf(built(f, relatives(), engine.Options{Exact: engine.ExactAlways, K: 40})),
		contentOf(mixed),
		contentOf(built(f, corpus{"a": []byte("the dog barks"), "b": []byte("a cat")}, engine.Options{Alphabet: engine.Text})),
	}
	for original := range originals {
		for part := range byte(8) {
			f.Add(uint8(original), []byte{part, 9, 0, 1})
		}
	}
	path := filepath.Join(f.TempDir(), "x.rambo")
	f.Fuzz(func(t *testing.T, original uint8, damage []byte) {
		data := bytes.Clone(originals[int(original)%len(originals)])
		parts := partsOf(t, data)
		for d := range slices.Chunk(damage[:len(damage)&^3], 4) {
			part := parts[int(d[0])%len(parts)]
			part[int(binary.LittleEndian.Uint16(d[1:]))%len(part)] = d[3]
		}
		repairChecksums(t, data)
		exercise(t, path, data)
	})
}

// partsOf returns views of a sound file's first slot, its sections and its blocks.
func partsOf(t *testing.T, data []byte) [][]byte {
	header, err := format.ReadHeader(data)
	must(t, err)
	catalog, err := format.Decode(data, header)
	must(t, err)
	parts := [][]byte{data[format.SlotOffset(0):][:binary.Size(header)]}
	for _, section := range header.Sections[:format.SectionChecksums] {
		parts = append(parts, data[section.Offset:][:section.Length])
	}
	for _, table := range catalog.Tables {
		for _, block := range table.Blocks {
			parts = append(parts, data[block.Offset:][:block.Size()])
		}
	}
	return parts
}

// repairChecksums makes the header in the first slot the file's, and all checksums that can be found suit the bytes.
func repairChecksums(t *testing.T, data []byte) {
	var header format.Header
	_, err := binary.Decode(data[format.SlotOffset(0):], binary.LittleEndian, &header)
	must(t, err)
	sealSections := func() {
		for s, section := range header.Sections {
			if size := uint64(len(data)); section.Offset <= size && section.Length <= size-section.Offset {
				header.Sections[s].Checksum = format.Checksum(data[section.Offset:][:section.Length])
			}
		}
	}
	sealSections()
	if catalog, err := format.Decode(data, header); err == nil {
		var checksums []byte
		for _, table := range catalog.Tables {
			for _, block := range table.Blocks {
				for chunk := range slices.Chunk(data[block.Offset:][:block.Size()], int(block.ChunkSize())) {
					checksums = binary.LittleEndian.AppendUint64(checksums, format.Checksum(chunk))
				}
			}
		}
		if len(checksums) > 0 {
			copy(data[header.Sections[format.SectionChecksums].Offset:], checksums)
		}
		sealSections()
	}
	for slot := range 2 {
		copy(data[format.SlotOffset(slot):], header.Encode())
	}
}
