package edit

import (
	"bytes"
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/rambo/rambo/format"
)

// A reader is the file as it was when somebody opened it.
type reader []byte

func (r reader) expectUnharmed(t *rapid.T, now []byte) {
	image := decode(t, r)
	extents := image.Header.Sections[:]
	for _, b := range allBlocks(image) {
		extents = append(extents, format.Extent{Offset: b.Offset, Length: b.Size()})
	}
	for _, e := range extents {
		if end := e.Offset + e.Length; end > uint64(len(now)) || !bytes.Equal(r[e.Offset:end], now[e.Offset:end]) {
			t.Fatalf("a reader has lost its bytes from %d to %d", e.Offset, end)
		}
	}
}

// Readers come just after a writer has looked for them, which is the worst moment, and writers are killed at times.
func TestChangesSpareWhatReadersUse(t *testing.T) {
	start := randomIndex{format.Auto, "a", [][]blockSize{{{20, 4000}}, {{40, 2000}, {3, 900}, {9, 20000}, {70, 2500}}}}.bytes(t)
	rapid.Check(t, func(t *rapid.T) {
		file := newDisk(start)
		var readers []reader
		alone := func() bool {
			for _, r := range readers {
				r.expectUnharmed(t, file.data)
			}
			readers = slices.DeleteFunc(readers, func(reader) bool { return rapid.Bool().Draw(t, "leaves") })
			wasAlone := len(readers) == 0
			if rapid.Bool().Draw(t, "comes") {
				readers = append(readers, slices.Clone(file.data))
			}
			return wasAlone
		}
		for i := range 6 {
			apply := adding(decode(t, randomIndex{format.Auto, fmt.Sprint("b", i), [][]blockSize{{{2, 4000}}, {{8, 6000}}}}.bytes(t)))
			if image := decode(t, file.data); image.Documents.Len() > 50 && rapid.Bool().Draw(t, "removes") {
				var gone []string
				for d := range 50 {
					gone = append(gone, string(image.Documents.Name(d)))
				}
				apply = removing(gone...)
			}
			file.alone, file.cutAt = alone, rapid.IntRange(0, 40).Draw(t, "kill")
			if err := change(t, file, apply); file.cutAt == 0 || file.operations < file.cutAt {
				must(t, err)
			}
			file = file.afterKill()
			sound(t, file.data)
			alone()
		}
	})
}
