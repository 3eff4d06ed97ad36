// Package cortex reads McCortex graphs.
package cortex

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"io"
	"math"

	"github.com/rambo/rambo/format"
	"github.com/rambo/rambo/internal/input/charset"
	"github.com/rambo/rambo/internal/input/fault"
	"github.com/rambo/rambo/internal/input/stream"
)

// A McCortex graph of version 6 is little-endian, with C colours and W words a k-mer:
//
//	"CORTEX", then version, k, W and C as uint32
//	C × uint32 mean read length, C × uint64 total sequence
//	C × sample name (uint32 length, bytes)
//	C × error rate (16 bytes)
//	C × cleaning (4 flag bytes, 2 × uint32 threshold, a name as above)
//	"CORTEX"
//	to the end: W × uint64 k-mer, C × uint32 coverage, C × edge byte
//
// A k-mer has two bits a base, A C G T from 0. Its last base is the lowest of the last word.
const (
	graphMagic   = "CORTEX"
	graphVersion = 6
	maxGraphK    = 1 << 16
	maxColours   = 1 << 20
)

// A Graph is a graph whose header has been read.
type Graph struct {
	in      *stream.Buffer
	k       int
	words   int
	Samples []string // one for each colour
	err     error    // the first in the header
}

// Open reads the header.
func Open(s *stream.Stream, alphabet format.Alphabet, indexK int) (*Graph, error) {
	if alphabet == format.Protein || alphabet == format.Text {
		return nil, s.Refuse()
	}
	g := &Graph{in: s.Buffer}
	g.skip(int64(len(graphMagic)))
	version, k, words, colours := g.number(), g.number(), g.number(), g.number()
	switch {
	case g.err != nil:
		return nil, g.err
	case version != graphVersion:
		return nil, fault.AtOffset(s.Path, 6, "a McCortex graph of version %d; only version %d can be read", version, graphVersion)
	case k < 1 || k > maxGraphK || words < (k+31)/32 || words > maxGraphK/32:
		return nil, fault.AtOffset(s.Path, 10, "the graph's header is damaged: k is %d, in %d words", k, words)
	case colours < 1 || colours > maxColours:
		return nil, fault.AtOffset(s.Path, 18, "the graph's header gives %d colours; it must be from 1 to %d", colours, maxColours)
	case int64(indexK) > k:
		return nil, fault.AtOffset(s.Path, 10, "the graph holds %d-mers, which cannot give the %d-mers of the index; -k must be at most %d", k, indexK, k)
	}
	g.k, g.words = int(k), int(words)
	g.skip(colours * (4 + 8))
	for colour := int64(0); colour < colours && g.err == nil; colour++ {
		g.Samples = append(g.Samples, g.sampleName())
	}
	g.skip(colours * 16)
	for range g.Samples {
		g.skip(4 + 2*4)
		g.skip(g.number())
	}
	at := s.Offset()
	if end := g.take(len(graphMagic)); g.err == nil && string(end) != graphMagic {
		g.err = fault.AtOffset(s.Path, at, "the graph's header is damaged: it does not end in %s", graphMagic)
	}
	return g, g.err
}

// take returns a view of the header's next n bytes, or zeros after an error.
func (g *Graph) take(n int) []byte {
	if g.err == nil && !g.in.Need(n) {
		g.err = g.cutOff("its header")
	}
	if g.err != nil {
		return make([]byte, n)
	}
	taken := g.in.Data[:n]
	g.in.Data = g.in.Data[n:]
	return taken
}

func (g *Graph) cutOff(within string) error {
	if err := g.in.Failure(); err != nil {
		return err
	}
	return fault.AtOffset(g.in.Path, g.in.Offset()+int64(len(g.in.Data)), "the graph is cut off within %s: %w", within, io.ErrUnexpectedEOF)
}

func (g *Graph) number() int64 { return int64(binary.LittleEndian.Uint32(g.take(4))) }

func (g *Graph) skip(n int64) {
	for ; n > 0 && g.err == nil; n -= stream.HeadSize {
		g.take(int(min(n, stream.HeadSize)))
	}
}

func (g *Graph) sampleName() string {
	at := g.in.Offset()
	length := int(min(g.number(), math.MaxInt32))
	if err := fault.CheckName(length); err != nil {
		g.err = fault.AtOffset(g.in.Path, at, "%w", err)
		return ""
	}
	name, _, _ := bytes.Cut(g.take(length), []byte{0}) // McCortex takes it for a C string
	return string(charset.ToUTF8(name))
}

// ColourName names one of several colours. McCortex calls a sample with no name "undefined".
func (g *Graph) ColourName(colour int, stem string) string {
	if name := g.Samples[colour]; name != "" && name != "undefined" {
		return name
	}
	return fmt.Sprint(stem, "#", colour)
}

// EachKmer visits the clean stream of each k-mer once for each colour that has it.
func (g *Graph) EachKmer(visit func(colour int, clean []byte, coverage uint32) error) error {
	record := make([]byte, 8*g.words+5*len(g.Samples))
	coverages := record[8*g.words:]
	clean := make([]byte, g.k+1)
	clean[g.k] = '\n'
	for g.in.Need(1) {
		at := g.in.Offset()
		if _, err := io.ReadFull(g.in, record); err != nil {
			return g.cutOff("a k-mer")
		}
		if !g.decode(clean[:g.k], record) {
			return fault.AtOffset(g.in.Path, at, "the graph is damaged: a k-mer has more than %d bases", g.k)
		}
		for colour := range g.Samples {
			if coverage := binary.LittleEndian.Uint32(coverages[4*colour:]); coverage > 0 {
				if err := visit(colour, clean, coverage); err != nil {
					return err
				}
			}
		}
	}
	return g.in.Failure()
}

// decode reports whether the bits above the k-mer are zero, as they must be.
func (g *Graph) decode(bases, record []byte) bool {
	var spare uint64
	for i := g.words - 1; i >= 0; i-- {
		word := binary.LittleEndian.Uint64(record[8*i:])
		first := max(0, len(bases)-32)
		for j := len(bases) - 1; j >= first; j-- {
			bases[j], word = "ACGT"[word&3], word>>2
		}
		bases, spare = bases[:first], spare|word
	}
	return spare == 0
}
