package input

import (
	"encoding/binary"
	"fmt"
	"io"
	"math"

	"github.com/rambo/rambo/format"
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

// isGraph also asks for the upper half of the version, which text that starts with the word does not have.
func isGraph(head []byte) bool {
	return len(head) >= 10 && startsWith(head, graphMagic) && startsWith(head[8:], "\x00\x00")
}

func (s *stream) graphError() error {
	return offsetError(s.path, 0, "%w: a McCortex graph, which needs --alphabet dna", errForeign)
}

type graph struct {
	in      *buffer
	k       int
	words   int
	samples []string // one for each colour
	err     error    // the first in the header
}

// openGraph reads the header.
func openGraph(s *stream, cfg *Config) (*graph, error) {
	if cfg.Alphabet == format.Protein || cfg.Alphabet == format.Text {
		return nil, s.graphError()
	}
	g := &graph{in: s.buffer}
	g.skip(int64(len(graphMagic)))
	version, k, words, colours := g.number(), g.number(), g.number(), g.number()
	switch {
	case g.err != nil:
		return nil, g.err
	case version != graphVersion:
		return nil, offsetError(s.path, 6, "a McCortex graph of version %d; only version %d can be read", version, graphVersion)
	case k < 1 || k > maxGraphK || words < (k+31)/32 || words > maxGraphK/32:
		return nil, offsetError(s.path, 10, "the graph's header is damaged: k is %d, in %d words", k, words)
	case colours < 1 || colours > maxColours:
		return nil, offsetError(s.path, 18, "the graph's header gives %d colours; it must be from 1 to %d", colours, maxColours)
	case int64(cfg.K) > k:
		return nil, offsetError(s.path, 10, "the graph holds %d-mers, which cannot give the %d-mers of the index; -k must be at most %d", k, cfg.K, k)
	}
	g.k, g.words = int(k), int(words)
	g.skip(colours * (4 + 8))
	for colour := int64(0); colour < colours && g.err == nil; colour++ {
		g.samples = append(g.samples, g.sampleName())
	}
	g.skip(colours * 16)
	for range g.samples {
		g.skip(4 + 2*4)
		g.skip(g.number())
	}
	at := s.offset()
	if end := g.take(len(graphMagic)); g.err == nil && string(end) != graphMagic {
		g.err = offsetError(s.path, at, "the graph's header is damaged: it does not end in %s", graphMagic)
	}
	return g, g.err
}

// take returns a view of the header's next n bytes, or zeros after an error.
func (g *graph) take(n int) []byte {
	if g.err == nil && !g.in.need(n) {
		g.err = g.cutOff("its header")
	}
	if g.err != nil {
		return make([]byte, n)
	}
	taken := g.in.data[:n]
	g.in.data = g.in.data[n:]
	return taken
}

func (g *graph) cutOff(within string) error {
	if err := g.in.failure(); err != nil {
		return err
	}
	return offsetError(g.in.path, g.in.filled, "the graph is cut off within %s: %w", within, io.ErrUnexpectedEOF)
}

func (g *graph) number() int64 { return int64(binary.LittleEndian.Uint32(g.take(4))) }

func (g *graph) skip(n int64) {
	for ; n > 0 && g.err == nil; n -= headSize {
		g.take(int(min(n, headSize)))
	}
}

func (g *graph) sampleName() string {
	at := g.in.offset()
	length := int(min(g.number(), math.MaxInt32))
	if err := checkName(length); err != nil {
		g.err = offsetError(g.in.path, at, "%w", err)
		return ""
	}
	return string(toUTF8(g.take(length)))
}

// colourName names one of several colours. McCortex calls a sample with no name "undefined".
func (g *graph) colourName(colour int, stem string) string {
	if name := g.samples[colour]; name != "" && name != "undefined" {
		return name
	}
	return fmt.Sprint(stem, "#", colour)
}

// eachKmer visits the clean stream of each k-mer once for each colour that has it.
func (g *graph) eachKmer(visit func(colour int, clean []byte, coverage uint32) error) error {
	record := make([]byte, 8*g.words+5*len(g.samples))
	coverages := record[8*g.words:]
	clean := make([]byte, g.k+1)
	clean[g.k] = '\n'
	for g.in.need(1) {
		at := g.in.offset()
		if _, err := io.ReadFull(g.in, record); err != nil {
			return g.cutOff("a k-mer")
		}
		if !g.decode(clean[:g.k], record) {
			return offsetError(g.in.path, at, "the graph is damaged: a k-mer has more than %d bases", g.k)
		}
		for colour := range g.samples {
			if coverage := binary.LittleEndian.Uint32(coverages[4*colour:]); coverage > 0 {
				if err := visit(colour, clean, coverage); err != nil {
					return err
				}
			}
		}
	}
	return g.in.failure()
}

// decode reports whether the bits above the k-mer are zero, as they must be.
func (g *graph) decode(bases, record []byte) bool {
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
