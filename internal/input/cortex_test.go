package input

import (
	"encoding/binary"
	"fmt"
	"maps"
	"math/big"
	"strings"
	"testing"

	"github.com/rambo/rambo/format"
)

type node struct {
	kmer      string
	coverages []uint32
}

// graphOf writes a McCortex graph of version 6.
func graphOf(samples []string, nodes ...node) string {
	k := len(nodes[0].kmer)
	words := (k + 31) / 32
	put := binary.LittleEndian.AppendUint32
	data := put(put(put(put([]byte("CORTEX"), 6), uint32(k)), uint32(words)), uint32(len(samples)))
	data = append(data, make([]byte, 12*len(samples))...)
	for _, sample := range samples {
		data = append(put(data, uint32(len(sample))), sample...)
	}
	data = append(data, make([]byte, 16*len(samples))...)
	for range samples {
		data = append(put(append(data, make([]byte, 12)...), 9), "undefined"...)
	}
	data = append(data, "CORTEX"...)
	for _, n := range nodes {
		code, _ := new(big.Int).SetString(strings.NewReplacer("A", "0", "C", "1", "G", "2", "T", "3").Replace(n.kmer), 4)
		wide := code.FillBytes(make([]byte, 8*words))
		for word := range words {
			data = binary.LittleEndian.AppendUint64(data, binary.BigEndian.Uint64(wide[8*word:]))
		}
		for _, coverage := range n.coverages {
			data = put(data, coverage)
		}
		data = append(data, make([]byte, len(samples))...)
	}
	return string(data)
}

var colouredGraph = graphOf([]string{"liver", "undefined", "empty"},
	node{"AAAAACCCCCG", []uint32{1, 5, 0}}, node{"ACGTACGTACG", []uint32{3, 0, 0}})

func TestGraphOfAnyK(t *testing.T) {
	for _, k := range []int{11, 31, 32, 33, 63, 65, 127} {
		first, second := randomDNA(1, k), randomDNA(2, k)
		content := graphOf([]string{"sample"}, node{first, []uint32{1}}, node{second, []uint32{9}})
		for _, content := range []string{content, gzipped(content), xzipped(content)} {
			readFile(t, Config{K: 11}, content).expect(t, "x="+first+" "+second)
		}
		readQueries(Config{K: 11}, strings.NewReader(content)).expect(t, "x="+first+" "+second)
	}
}

func TestColours(t *testing.T) {
	readFile(t, Config{K: 11}, colouredGraph).expect(t, "empty=|liver=AAAAACCCCCG ACGTACGTACG|x#1=AAAAACCCCCG")
	readFile(t, Config{K: 11, MinCount: 3}, colouredGraph).expect(t, "empty=|liver=ACGTACGTACG|x#1=AAAAACCCCCG")
	readQueries(Config{K: 11}, strings.NewReader(colouredGraph)).expect(t, "liver=AAAAACCCCCG ACGTACGTACG|x#1=AAAAACCCCCG|empty=")
}

func TestCoverageCountsBelowTheGraphsK(t *testing.T) {
	rare, common := randomDNA(1, 40), randomDNA(2, 13)
	nodes := []node{{common, []uint32{2}}}
	for i := range len(rare) - 12 {
		nodes = append(nodes, node{rare[i : i+13], []uint32{1}}) // each 11-mer is in three of these
	}
	o := readFile(t, Config{K: 11, MinCount: 2}, graphOf([]string{"s"}, nodes...))
	if got := countKmers(strings.TrimPrefix(o.String(), "x="), 11); o.err != nil || !maps.Equal(got, countKmers(common, 11)) {
		t.Errorf("got %v, error %v; want the 11-mers of %s", o, o.err, common)
	}
}

func TestSampleNameEndsAtNUL(t *testing.T) {
	graph := graphOf([]string{"liver\x00rubbish", "\x00\x00"}, node{"AAAAACCCCCG", []uint32{1, 0}})
	readFile(t, Config{K: 11}, graph).expect(t, "liver=AAAAACCCCCG|x#1=")
}

func TestLargeColoursStayApart(t *testing.T) {
	var nodes []node
	var kmers [2][]string
	for i := range 30000 {
		n := node{randomDNA(uint64(i), 31), make([]uint32, 2)}
		n.coverages[i%2], kmers[i%2] = 1, append(kmers[i%2], n.kmer)
		nodes = append(nodes, n)
	}
	want := fmt.Sprintf("a=%s|b=%s", strings.Join(kmers[0], " "), strings.Join(kmers[1], " "))
	readFile(t, Config{K: 31}, graphOf([]string{"a", "b"}, nodes...)).expect(t, want)
}

func TestBadGraphs(t *testing.T) {
	good := graphOf([]string{"s"}, node{"AAAAACCCCCG", []uint32{1}})
	patched := func(at int, with string) string { return good[:at] + with + good[at+len(with):] }
	for _, test := range []struct {
		name, content string
		cfg           Config
		want          string
	}{
		{"k too large", good, Config{K: 13}, "the graph holds 11-mers, which cannot give the 13-mers of the index; -k must be at most 11"},
		{"as protein", good, Config{Alphabet: format.Protein}, "needs --alphabet dna"},
		{"as text", good, Config{Alphabet: format.Text}, "needs --alphabet dna"},
		{"version", patched(6, "\x07"), Config{}, "x: offset 6: a McCortex graph of version 7"},
		{"no words", patched(14, "\x00"), Config{}, "x: offset 10: the graph's header is damaged"},
		{"colours", patched(18, "\xff\xff\xff\xff"), Config{}, "x: offset 18: the graph's header gives 4294967295 colours"},
		{"sample name", patched(34, "\xff\xff\xff\xff"), Config{}, "x: offset 34: the name is longer"},
		{"end of header", patched(len(good)-14, "x"), Config{}, "does not end in CORTEX"},
		{"k-mer", patched(len(good)-6, "\x01"), Config{}, "x: offset 86: the graph is damaged"},
		{"cut in the header", good[:40], Config{}, "x: offset 40: the graph is cut off within its header"},
		{"cut in a k-mer", good[:len(good)-1], Config{}, "x: offset 98: the graph is cut off within a k-mer"},
	} {
		t.Run(test.name, func(t *testing.T) { readFile(t, test.cfg, test.content).expectFault(t, test.want) })
	}
}
