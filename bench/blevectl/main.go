// Blevectl makes the Bleve library a program, so that it is timed as a whole process like the other tools.
// It keeps what ramboctl keeps and no more: which words are in which document.
//
//	blevectl build INDEX DOCUMENTS.jsonl
//	blevectl query INDEX QUERIES.txt
package main

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/blevesearch/bleve/v2"
	"github.com/blevesearch/bleve/v2/analysis/analyzer/custom"
	"github.com/blevesearch/bleve/v2/analysis/tokenizer/whitespace"
	"github.com/blevesearch/bleve/v2/search/query"
)

const field = "text"

func main() {
	commands := map[string]func(path, input string) error{"build": build, "query": search}
	if len(os.Args) != 4 || commands[os.Args[1]] == nil {
		log.Fatal("usage: blevectl build|query INDEX INPUT")
	}
	input, err := os.ReadFile(os.Args[3])
	if err == nil {
		err = commands[os.Args[1]](os.Args[2], string(input))
	}
	if err != nil {
		log.Fatal(err)
	}
}

func build(path, documents string) error {
	mapping, words := bleve.NewIndexMapping(), bleve.NewTextFieldMapping()
	if err := mapping.AddCustomAnalyzer("words", map[string]any{"type": custom.Name, "tokenizer": whitespace.Name}); err != nil {
		return err
	}
	words.Analyzer, words.SkipFreqNorm = "words", true
	words.Store, words.IncludeTermVectors, words.IncludeInAll, words.DocValues = false, false, false, false
	mapping.DefaultMapping.AddFieldMappingsAt(field, words)
	index, err := bleve.New(path, mapping)
	if err != nil {
		return err
	}
	batch := index.NewBatch() // one batch gives one segment, which is the smallest and the fastest to search
	for line := range strings.Lines(documents) {
		var document struct{ Name, Text string }
		if err := json.Unmarshal([]byte(line), &document); err != nil {
			return err
		}
		if err := batch.Index(document.Name, map[string]string{field: document.Text}); err != nil {
			return err
		}
	}
	return errors.Join(index.Batch(batch), index.Close())
}

// search prints every document that has all the words of a line. Scoring is turned off.
func search(path, queries string) error {
	index, err := bleve.OpenUsing(path, map[string]any{"read_only": true})
	if err != nil {
		return err
	}
	defer index.Close()
	documents, err := index.DocCount()
	if err != nil {
		return err
	}
	out := bufio.NewWriter(os.Stdout)
	for line := range strings.Lines(queries) {
		var words []query.Query
		for word := range strings.FieldsSeq(line) {
			term := bleve.NewTermQuery(word)
			term.SetField(field)
			words = append(words, term)
		}
		request := bleve.NewSearchRequestOptions(bleve.NewConjunctionQuery(words...), int(documents), 0, false)
		request.Score = "none"
		found, err := index.Search(request)
		if err != nil {
			return err
		}
		for _, hit := range found.Hits {
			fmt.Fprintf(out, "%s\t%s\n", strings.TrimSpace(line), hit.ID)
		}
	}
	return out.Flush()
}
