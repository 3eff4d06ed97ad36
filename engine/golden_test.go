package engine_test

import (
	"bytes"
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rambo/rambo/engine"
)

var createGolden = flag.Bool("golden.create", false, "write the golden files that are missing")

func goldenPath(name string) string { return filepath.Join("testdata", "golden", name) }

type golden struct {
	name, inputs string
	options      engine.Options
	added, folds int // the documents that come by Add, and the folds after that
	stacked      int // the documents that come by a Stack with their exact block
}

var goldens = []golden{
	{name: "auto", inputs: "dna.fa", options: engine.Options{Hashes: 11, Tables: 2, Cells: 2}, added: 2},
	{name: "locality", inputs: "dna.fa", options: engine.Options{Hashes: 11, Locality: true, Rows: 16384}, folds: 1},
	{name: "paper", inputs: "dna.fa", options: engine.Options{Layout: engine.Rambo, K: 41, Tables: 3, Cells: 9, Hashes: 2}, folds: 1},
	{name: "protein", inputs: "protein.fa", options: engine.Options{Alphabet: engine.Protein}},
	{name: "text", inputs: "text.jsonl", options: engine.Options{Alphabet: engine.Text, StopWords: []string{"a", "or", "the"}}},
	{name: "exact", inputs: "dna.fa", options: engine.Options{Exact: engine.ExactAlways, K: 41}, added: 2},
	{name: "exact-short", inputs: "dna.fa", options: engine.Options{Exact: engine.ExactAlways, K: 16}},
	{name: "mixed", inputs: "dna.fa", options: engine.Options{Tables: 2, Cells: 2}, stacked: 4},
}

func (g golden) records(t *testing.T) corpus {
	data, err := os.ReadFile(goldenPath(g.inputs))
	must(t, err)
	records, name := corpus{}, ""
	for line := range strings.Lines(string(data)) {
		switch line = strings.TrimSpace(line); line[0] {
		case '{':
			var record struct{ ID, Text string }
			must(t, json.Unmarshal([]byte(line), &record))
			records[record.ID] = []byte(record.Text)
		case '>':
			name = line[1:]
		default:
			records[name] = []byte(line)
		}
	}
	return records
}

func (g golden) build(t *testing.T) string {
	first, later := g.records(t), corpus{}
	for _, name := range first.names()[:g.added+g.stacked] {
		later[name] = first[name]
		delete(first, name)
	}
	path := built(t, first, g.options)
	if g.added > 0 {
		must(t, engine.Add(t.Context(), path, later.inputs(), engine.Resources{}))
	}
	if g.stacked > 0 {
		parts := []string{path, built(t, later, engine.Options{Exact: engine.ExactAlways})}
		path += ".stacked"
		must(t, engine.Stack(t.Context(), path, parts, engine.StackOptions{}))
	}
	if g.folds > 0 {
		_, err := engine.Fold(t.Context(), path, engine.FoldOptions{Times: g.folds, Force: true})
		must(t, err)
	}
	return path
}

// answers returns what the index says of each input, once the plain reader has agreed.
func (g golden) answers(t *testing.T, path string) []byte {
	_, err := engine.Verify(t.Context(), path, engine.Resources{})
	must(t, err)
	file, err := os.ReadFile(path)
	must(t, err)
	plain, records := readPlain(t, file), g.records(t)
	if !slices.Equal(plain.names, records.names()) {
		t.Fatalf("the documents are %q", plain.names)
	}
	plain.expectBits(t, records)

	index, err := engine.Open(path)
	must(t, err)
	defer index.Close()
	answers := []byte("query\tdocument\tmatched\ttotal\n")
	for _, query := range records.names() {
		result, err := index.Query(t.Context(), records[query], engine.QueryOptions{Threshold: engine.AllDocuments})
		must(t, err)
		terms := plain.terms(string(records[query]))
		for _, hit := range result.Hits {
			if want := plain.matched(slices.Index(plain.names, hit.Document), terms); hit.Matched != want || result.Total != len(terms) {
				t.Errorf("%s in %s: got %d of %d, want %d of %d", query, hit.Document, hit.Matched, result.Total, want, len(terms))
			}
			answers = fmt.Appendf(answers, "%s\t%s\t%d\t%d\n", query, hit.Document, hit.Matched, result.Total)
		}
	}
	return answers
}

func TestGoldenIndexes(t *testing.T) {
	for _, g := range goldens {
		t.Run(g.name, func(t *testing.T) {
			// Plans may improve, so a new build need only follow the format, not equal the golden file.
			fresh := g.build(t)
			answers := g.answers(t, fresh)

			index, table := goldenPath(g.name+".rambo"), goldenPath(g.name+".tsv")
			if _, err := os.Stat(index); err != nil && *createGolden {
				data, err := os.ReadFile(fresh)
				must(t, err)
				must(t, os.WriteFile(index, data, 0o666))
				must(t, os.WriteFile(table, answers, 0o666))
			}
			want, err := os.ReadFile(table)
			must(t, err)
			if got := g.answers(t, index); !bytes.Equal(got, bytes.ReplaceAll(want, []byte("\r"), nil)) {
				t.Errorf("the answers have become\n%s", got)
			}
		})
	}
}
