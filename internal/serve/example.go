package serve

// Only an exact block keeps any of its documents' content. For text, common words are tried instead.

import (
	"bytes"
	"context"
	"errors"
	"fmt"

	"github.com/rambo/rambo/engine"
	"github.com/rambo/rambo/format"
	"github.com/rambo/rambo/internal/exact"
	"github.com/rambo/rambo/internal/store"
)

// exampleLetters is about a gene: enough for relatives to differ in, so that the pictures have something to show.
const exampleLetters = 1000

var commonWords = []string{"history", "memory", "language", "water", "example", "system", "world", "people", "number", "time", "new", "data"}

// findExample returns a query that has a hit, or nothing if the state suggests none.
func (s *state) findExample() string {
	candidates := commonWords
	if s.indexes[0].Alphabet() != engine.Text {
		candidates = nil
		for _, path := range s.keeper.paths {
			letters, err := excerpt(path)
			if err != nil {
				s.keeper.log.Warn("cannot read an example", "error", err)
			}
			if len(letters) > 0 {
				candidates = append(candidates, fmt.Sprintf(">example\n%s\n", letters))
				break
			}
		}
	}
	// The file may have changed since the state was opened, so an excerpt is tried too.
	for _, query := range candidates {
		if result, err := s.library.Query(context.Background(), []byte(query), engine.QueryOptions{Top: 1}); err == nil && len(result.Hits) > 0 {
			return query
		}
	}
	return ""
}

// excerpt returns a stretch of the first document that has an exact cell, if any has.
func excerpt(path string) ([]byte, error) {
	file, err := store.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	var run longestRun
	err = file.Guard(func() error {
		table, first := &file.Tables[len(file.Tables)-1], uint32(0)
		for i := range table.Blocks {
			block := &table.Blocks[i]
			for cell := uint32(0); block.Kind == format.Exact && cell < block.Cells; cell++ {
				if len(table.Members(first+cell)) == 0 {
					continue
				}
				opened, err := exact.OpenIn(file.Data, file.Catalog, block)
				if err != nil {
					return err
				}
				return opened.WriteCell(&run, int(cell))
			}
			first += block.Cells
		}
		return nil
	})
	if err != nil && !errors.Is(err, errEnough) {
		return nil, err
	}
	return run.letters[:min(len(run.letters), exampleLetters)], nil
}

var errEnough = errors.New("enough has been written")

// A longestRun keeps the longest line that is written to it in one piece, until one is long enough.
type longestRun struct{ letters []byte }

func (r *longestRun) Write(p []byte) (int, error) {
	for line := range bytes.SplitSeq(p, []byte{'\n'}) {
		if len(line) > len(r.letters) {
			r.letters = append(r.letters[:0], line...)
		}
		if len(r.letters) >= exampleLetters {
			return 0, errEnough
		}
	}
	return len(p), nil
}
