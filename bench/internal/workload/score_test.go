package workload

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"testing"
)

// The benchmarks' claim that nothing is missed rests on the judge, so it is shown here to notice a fault.
func TestJudge(t *testing.T) {
	c := Collection{"tiny", t.TempDir()}
	const query = "ACGGTCATTGACCTAGGATCCGTTAAGCTAGCATGCAATG" // ten 31-mers, of which a hit needs eight
	reversed := []byte(query)
	slices.Reverse(reversed)
	reversed = bytes.Map(func(r rune) rune { return map[rune]rune{'A': 't', 'C': 'g', 'G': 'c', 'T': 'a'}[r] }, reversed)
	var paths []string
	for name, text := range map[string]string{
		"reversed": string(reversed),
		"eight":    query[:20] + "\n" + query[20:38],
		"seven":    query[:37],
		"split":    query[:20] + "\n>next\n" + query[20:],
	} {
		path, err := c.WriteDocument(name, []byte(">d\n"+text+"\n"))
		if err != nil {
			t.Fatal(err)
		}
		paths = append(paths, path)
	}
	if err := errors.Join(c.WriteList(paths), c.WriteQueries("reads", Record("q", []byte(query)))); err != nil {
		t.Fatal(err)
	}
	queries, err := c.Queries("reads", 0)
	if err != nil {
		t.Fatal(err)
	}
	truth, err := queries.Truth()
	if err != nil {
		t.Fatal(err)
	}

	for _, test := range []struct {
		name, hits string
		want       Score
	}{
		{"exact", "query\tdocument\nq\treversed\nq\teight\n", Score{Queries: 1, True: 2, Precision: 1}},
		{"one missed", "q\treversed\nq\treversed\n", Score{Queries: 1, True: 2, Missed: 1, Precision: 1}},
		{"two false", "q\treversed\nq\teight\nq\tseven\nq\tsplit\n", Score{Queries: 1, True: 2, False: 2, Precision: 0.5}},
		{"no output", "", Score{Queries: 1, True: 2, Missed: 2}},
	} {
		path := filepath.Join(c.Dir, "hits")
		if err := os.WriteFile(path, []byte(test.hits), 0o644); err != nil {
			t.Fatal(err)
		}
		if got, err := truth.Score(path, Table); err != nil || got != test.want {
			t.Errorf("%s: got %+v, %v; want %+v", test.name, got, err, test.want)
		}
	}
}
