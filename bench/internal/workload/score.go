package workload

import (
	"bufio"
	"bytes"
	"fmt"
	"os"
	"slices"
)

// Truth is the set of true hits of some queries. A hit is kept as two numbers, as there can be tens of millions.
type Truth struct {
	queries, documents map[string]uint64
	hits               []uint64
}

// NewTruth returns a Truth with no queries.
func NewTruth() *Truth { return &Truth{queries: map[string]uint64{}, documents: map[string]uint64{}} }

// Ask includes a query in what is judged.
func (t *Truth) Ask(query string) { number(t.queries, []byte(query)) }

// Add records a true hit, if its query was asked.
func (t *Truth) Add(query, document []byte) { t.hits = t.appendHit(t.hits, query, document) }

func (t *Truth) appendHit(hits []uint64, query, document []byte) []uint64 {
	q, asked := t.queries[string(query)]
	if !asked {
		return hits
	}
	return append(hits, q<<32|number(t.documents, document))
}

func number(names map[string]uint64, name []byte) uint64 {
	n, known := names[string(name)]
	if !known {
		n = uint64(len(names))
		names[string(name)] = n
	}
	return n
}

// Multiplicities returns the number of true hits of each query.
func (t *Truth) Multiplicities() []int {
	counts := make([]int, len(t.queries))
	for _, hit := range t.hits {
		counts[hit>>32]++
	}
	return counts
}

// A Score compares a program's hits with the truth.
type Score struct {
	Queries   int     `json:"queries"`
	True      int     `json:"true"`
	Missed    int     `json:"missed"`
	False     int     `json:"false"`
	Precision float64 `json:"precision"`
}

// Score judges the hits in a file. Hits of queries that were not asked are left out.
func (t *Truth) Score(path string, parse Parser) (Score, error) {
	var got []uint64
	if err := readHits(path, parse, func(query, document []byte) { got = t.appendHit(got, query, document) }); err != nil {
		return Score{}, err
	}
	slices.Sort(got)
	slices.Sort(t.hits)
	got, t.hits = slices.Compact(got), slices.Compact(t.hits)
	found := 0
	for _, hit := range t.hits {
		if _, ok := slices.BinarySearch(got, hit); ok {
			found++
		}
	}
	return Score{len(t.queries), len(t.hits), len(t.hits) - found, len(got) - found, float64(found) / float64(max(1, len(got)))}, nil
}

// A Parser calls hit for each hit on one line of a program's output. It is given the lines in order.
type Parser func(line []byte, hit func(query, document []byte))

// Table parses lines that start with a query and a document, separated by tabs.
func Table(line []byte, hit func(query, document []byte)) {
	query, rest, _ := bytes.Cut(line, []byte("\t"))
	document, _, _ := bytes.Cut(rest, []byte("\t"))
	hit(query, document)
}

func readHits(path string, parse Parser, hit func(query, document []byte)) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	lines := bufio.NewScanner(file)
	lines.Buffer(make([]byte, 1<<20), 1<<26)
	for lines.Scan() {
		parse(lines.Bytes(), hit)
	}
	if err := lines.Err(); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}
