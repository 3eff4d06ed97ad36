package terms

import (
	"bytes"
	"slices"

	"github.com/rambo/rambo/format"
	"github.com/rambo/rambo/simd"
)

// pieceLetters keeps a piece's keys within the first-level cache.
const pieceLetters = 2048

// A Stream is an io.Writer that takes a clean stream in chunks cut anywhere, and hands on its keys in
// pieces. Every term lies whole in exactly one piece, so with overlapping hashes a few keys come twice.
type Stream struct {
	Kernels *simd.Set
	Scheme  format.Scheme
	Visit   func(keys []uint64) // may not keep or change keys

	pending []byte
	keys    Keys
}

// Write never fails.
func (s *Stream) Write(clean []byte) (int, error) {
	for piece := range slices.Chunk(clean, pieceLetters) {
		s.pending = append(s.pending, piece...)
		if len(s.pending) >= pieceLetters {
			done, next := Cut(s.Scheme, s.pending)
			s.visit(s.pending[:done])
			s.pending = s.pending[:copy(s.pending, s.pending[next:])]
		}
	}
	return len(clean), nil
}

// Flush hands on what is left, and readies s for another document.
func (s *Stream) Flush() {
	s.visit(s.pending)
	s.pending = s.pending[:0]
}

func (s *Stream) visit(clean []byte) {
	s.keys.Reset()
	s.keys.Add(s.Kernels, s.Scheme, clean)
	s.Visit(s.keys.Keys)
}

// Cut splits the front of a longer stream so that each of its terms lies either in front[:done]
// or in what starts at front[next], and never in both.
func Cut(s format.Scheme, front []byte) (done, next int) {
	if s.Alphabet == format.Text {
		end := bytes.LastIndexByte(front, '\n') + 1
		return end, end
	}
	return len(front), max(0, len(front)-int(s.K)+1)
}
