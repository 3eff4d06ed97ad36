package engine_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strings"

	"github.com/rambo/rambo/engine"
)

// A program streams in its own documents, and then asks one query and a stream of them.
func Example() {
	ctx := context.Background()
	folder, err := os.MkdirTemp("", "example")
	if err != nil {
		log.Panic(err)
	}
	defer func() { _ = os.RemoveAll(folder) }()
	path := filepath.Join(folder, "notes.rambo")

	documents := func(yield func(engine.Document) bool) {
		for name, text := range map[string]string{
			"mecA": "Resistance to methicillin in Staphylococcus",
			"vanA": "Resistance to vancomycin in Enterococcus",
		} {
			records := func(yield func([]byte, error) bool) { yield([]byte(text), nil) }
			if !yield(engine.Document{Name: name, Records: records}) {
				return
			}
		}
	}
	if err := engine.Build(ctx, path, engine.Inputs{Documents: documents}, engine.Options{Alphabet: engine.Text}); err != nil {
		log.Panic(err)
	}

	index, err := engine.Open(path)
	if err != nil {
		log.Panic(err)
	}
	defer index.Close()
	result, err := index.Query(ctx, []byte("vancomycin resistance"), engine.QueryOptions{Threshold: 0.5})
	if err != nil {
		log.Panic(err)
	}
	for _, hit := range result.Hits {
		fmt.Println(hit.Document, "has", hit.Matched, "of", result.Total)
	}

	count := func(dst, name []byte, result *engine.Result) []byte {
		return fmt.Appendf(dst, "%s: %d\n", name, len(result.Hits))
	}
	queries := strings.NewReader("resistance\npenicillin\n")
	if err := index.Search(ctx, queries, "queries", os.Stdout, count, engine.QueryOptions{}); err != nil {
		log.Panic(err)
	}
	// Output:
	// vanA has 2 of 2
	// mecA has 1 of 2
	// resistance: 2
	// penicillin: 0
}
