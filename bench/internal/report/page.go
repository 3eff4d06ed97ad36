// Package report writes the tables and plots of benchmarks.md from the results.
package report

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/rambo/rambo/bench/internal/files"
	"github.com/rambo/rambo/bench/internal/results"
)

// Publish rewrites the tables and plots of the page in dir.
func Publish(r results.Results, dir string) error {
	p := &page{results: r, tables: map[string]*table{}}
	for _, section := range []func(*page){
		comparisons, formats, otherPeers, resistance, thresholds, losses, layouts, paper, text,
		readSets, gzipped, changes, folds, builds, streams, cold, estimates, kernels, serve, runs,
	} {
		section(p)
	}
	if err := p.write(filepath.Join(dir, "benchmarks.md")); err != nil {
		return err
	}
	return errors.Join(plotSizeAndSpeed(r, filepath.Join(dir, "size-and-speed.svg")), plotGrowth(r, filepath.Join(dir, "time-against-k.svg")))
}

// A page gathers the generated tables. Each replaces what lies between its markers in the prose:
// <!-- NAME --> and <!-- /NAME -->.
type page struct {
	results results.Results
	tables  map[string]*table
}

type table struct {
	columns []string
	rows    [][]string
}

// row adds to a table. The columns' titles are separated by bars.
func (p *page) row(name, columns string, cells ...string) {
	if p.tables[name] == nil {
		p.tables[name] = &table{columns: strings.Split(columns, "|")}
	}
	p.tables[name].rows = append(p.tables[name].rows, cells)
}

func (t *table) String() string {
	var out strings.Builder
	for _, cells := range slices.Concat([][]string{t.columns, slices.Repeat([]string{"---"}, len(t.columns))}, t.rows) {
		out.WriteString("| " + strings.Join(cells, " | ") + " |\n")
	}
	return out.String()
}

var generatedPart = regexp.MustCompile(`(?s)<!-- ([a-z-]+) -->\n.*?<!-- /[a-z-]+ -->`)

func (p *page) write(path string) error {
	prose, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	unplaced := maps.Clone(p.tables)
	prose = generatedPart.ReplaceAllFunc(prose, func(old []byte) []byte {
		name, part := string(generatedPart.FindSubmatch(old)[1]), "Not measured.\n"
		if t, ok := p.tables[name]; ok {
			part = t.String()
		}
		delete(unplaced, name)
		return fmt.Appendf(nil, "<!-- %s -->\n%s<!-- /%[1]s -->", name, part)
	})
	if len(unplaced) > 0 {
		return fmt.Errorf("%s has no place for %v", path, slices.Sorted(maps.Keys(unplaced)))
	}
	return files.Write(path, prose)
}
