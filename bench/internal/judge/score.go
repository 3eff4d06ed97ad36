// Package judge scores a program's hits and counts against the true ones. It shares no code with the product.
package judge

import (
	"bufio"
	"bytes"
	"cmp"
	"fmt"
	"os"
	"slices"
	"strconv"
)

// NoCount stands for the number of matched terms where a program does not give it.
const NoCount = -1

// A Visit is told of a hit. The names are valid only during the call.
type Visit func(query, document []byte, matched int)

// A Parser visits each hit on one line of a program's output. It is given the lines in order.
type Parser func(line []byte, visit Visit)

// Table parses lines that start with a query, a document and perhaps a count, separated by tabs.
func Table(line []byte, visit Visit) {
	query, rest, _ := bytes.Cut(line, []byte("\t"))
	document, rest, _ := bytes.Cut(rest, []byte("\t"))
	matched, _, _ := bytes.Cut(rest, []byte("\t"))
	visit(query, document, Count(matched))
}

// Count returns the number in a field, or NoCount.
func Count(field []byte) int {
	n, err := strconv.Atoi(string(field))
	if err != nil {
		return NoCount
	}
	return n
}

// Truth is the set of true hits of some queries.
type Truth struct {
	queries, documents map[string]uint32
	hits               []hit
}

// A hit is kept as numbers, as there can be tens of millions.
type hit struct {
	query, document uint32
	matched         int32
}

func byPair(a, b hit) int {
	return cmp.Or(cmp.Compare(a.query, b.query), cmp.Compare(a.document, b.document))
}

// NewTruth returns a Truth with no queries.
func NewTruth() *Truth { return &Truth{queries: map[string]uint32{}, documents: map[string]uint32{}} }

// Ask includes a query in what is judged.
func (t *Truth) Ask(query string) { number(t.queries, []byte(query)) }

// Add records a true hit, if its query was asked.
func (t *Truth) Add(query, document []byte, matched int) {
	t.hits = t.appendHit(t.hits, query, document, matched)
}

func (t *Truth) appendHit(hits []hit, query, document []byte, matched int) []hit {
	q, asked := t.queries[string(query)]
	if !asked {
		return hits
	}
	return append(hits, hit{q, number(t.documents, document), int32(matched)})
}

func number(names map[string]uint32, name []byte) uint32 {
	n, known := names[string(name)]
	if !known {
		n = uint32(len(names))
		names[string(name)] = n
	}
	return n
}

// Multiplicities returns the number of true hits of each query.
func (t *Truth) Multiplicities() []int {
	counts := make([]int, len(t.queries))
	for _, h := range t.hits {
		counts[h.query]++
	}
	return counts
}

// A Score compares a program's hits with the truth.
type Score struct {
	Queries int `json:"queries"`
	True    int `json:"true"`
	Missed  int `json:"missed"`
	False   int `json:"false"` // a hit that is printed again is false the second time
	// Of the true hits that were found, those that came with a count, and those whose count was wrong.
	Counted int `json:"counted,omitempty"`
	TooLow  int `json:"too_low,omitempty"`
	TooHigh int `json:"too_high,omitempty"`
}

// Precision returns the share of the reported hits that are true.
func (s Score) Precision() float64 {
	return float64(s.True-s.Missed) / float64(max(1, s.True-s.Missed+s.False))
}

// Errors returns the hits that are missed or false, or whose count is not shown to be the true one.
func (s Score) Errors() int { return s.True - s.Counted + s.False + s.TooLow + s.TooHigh }

// Score judges the hits in a file. Hits of queries that were not asked are left out.
func (t *Truth) Score(path string, parse Parser) (Score, error) {
	var got []hit
	err := ReadHits(path, parse, func(query, document []byte, matched int) { got = t.appendHit(got, query, document, matched) })
	if err != nil {
		return Score{}, err
	}
	slices.SortFunc(got, byPair)
	slices.SortFunc(t.hits, byPair)
	s := Score{Queries: len(t.queries), True: len(t.hits), False: len(got)}
	for _, want := range t.hits {
		for len(got) > 0 && byPair(got[0], want) < 0 {
			got = got[1:]
		}
		if len(got) == 0 || byPair(got[0], want) > 0 {
			s.Missed++
			continue
		}
		s.False--
		s.count(got[0].matched, want.matched)
	}
	return s, nil
}

func (s *Score) count(got, want int32) {
	if got == NoCount || want == NoCount {
		return
	}
	s.Counted++
	if got < want {
		s.TooLow++
	} else if got > want {
		s.TooHigh++
	}
}

// ReadHits parses every line of a file.
func ReadHits(path string, parse Parser, visit Visit) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	lines := bufio.NewScanner(file)
	lines.Buffer(make([]byte, 1<<20), 1<<26)
	for lines.Scan() {
		parse(lines.Bytes(), visit)
	}
	if err := lines.Err(); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}
