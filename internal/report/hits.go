package report

import (
	"fmt"
	"io"
	"strconv"

	"github.com/rambo/rambo/internal/escape"
)

// hitLines is the formats with a line a hit: TSV and JSON Lines.
type hitLines struct {
	layout
	catalog *Catalog
	json    bool
	names   *names
	before  [][]byte // for each column, what leads up to its value; and last, what ends the line
}

func newHitLines(c *Catalog, columns []string, json bool) (*hitLines, error) {
	l, err := newLayout(columns,
		[]column{queryColumn, documentColumn, matchedColumn, totalColumn, chanceColumn, percentColumn},
		[]column{identityColumn, exactColumn, rangesColumn}, c.Metadata)
	if err != nil {
		return nil, err
	}
	for _, ofLetters := range []column{identityColumn, rangesColumn} {
		if c.K == 0 && l.has(ofLetters) {
			return nil, fmt.Errorf("--columns: %s is for sequences, and this index holds text", ownColumns[ofLetters])
		}
	}
	f := &hitLines{layout: l, catalog: c, json: json, names: &c.tsv}
	start, between, end := "", "\t", "\n"
	if json {
		f.names, start, between, end = &c.json, "{", ",", "}\n"
	}
	for _, name := range l.names {
		lead := []byte(start)
		if start = between; json {
			lead = append(escape.JSON(lead, name), ':')
		}
		f.before = append(f.before, lead)
	}
	f.before = append(f.before, []byte(end))
	return f, nil
}

func (f *hitLines) needs() Needs {
	return Needs{Hits: true, Ranked: true, Chance: f.has(chanceColumn), Ranges: f.has(rangesColumn)}
}

func (f *hitLines) header() []byte {
	if f.json {
		return nil
	}
	return f.layout.header()
}

func (*hitLines) finish(io.Writer) error { return nil }

// A gap is the part of a line between two fields that depend on the document. Hits can outnumber queries by
// hundreds, and most match as many terms as the one before, so a gap is formatted only when that changes.
type gap struct {
	from, to int  // its columns; the one at to, if there is one, depends on the document
	scored   bool // whether it depends on how many terms matched
	text     []byte
}

func (f *hitLines) newPrinter() Printer {
	gaps := []gap{{}}
	for i, c := range f.columns {
		last := &gaps[len(gaps)-1]
		if c == documentColumn || c >= exactColumn {
			gaps = append(gaps, gap{from: i + 1, to: i + 1})
		} else {
			last.to, last.scored = i+1, last.scored || c != queryColumn
		}
	}
	return func(dst []byte, a *Answer) []byte {
		for h := range a.Hits {
			hit := &a.Hits[h]
			if h == 0 || hit.Matched != a.Hits[h-1].Matched {
				for g := range gaps {
					if h == 0 || gaps[g].scored {
						f.fill(&gaps[g], a, hit)
					}
				}
			}
			dst = append(dst, gaps[0].text...)
			for g := 1; g < len(gaps); g++ {
				if c := f.columns[gaps[g-1].to]; c == documentColumn {
					dst = append(dst, f.names.of(hit.Document)...)
				} else {
					dst = f.appendDetail(dst, c, a, h)
				}
				dst = append(dst, gaps[g].text...)
			}
		}
		return dst
	}
}

func (f *hitLines) fill(g *gap, a *Answer, hit *Hit) {
	g.text = g.text[:0]
	for i := g.from; i < g.to; i++ {
		g.text = f.appendScore(append(g.text, f.before[i]...), f.columns[i], a, hit)
	}
	g.text = append(g.text, f.before[g.to]...)
}

// appendScore appends a field that is the same for all of a query's hits that match as many terms.
func (f *hitLines) appendScore(dst []byte, c column, a *Answer, hit *Hit) []byte {
	share := float64(hit.Matched) / float64(a.Total)
	switch c {
	case matchedColumn:
		return appendCount(dst, hit.Matched)
	case totalColumn:
		return appendCount(dst, a.Total)
	case chanceColumn:
		if hit.Chance < 1e-300 { // awk and spreadsheets take the very smallest floats for text
			return append(dst, '0')
		}
		return strconv.AppendFloat(dst, hit.Chance, 'g', 2, 64)
	case percentColumn:
		return appendPercent(dst, share)
	case identityColumn:
		return appendPercent(dst, Identity(share, f.catalog.K))
	}
	if f.json {
		return escape.JSON(dst, a.Name)
	}
	return escape.Name(dst, a.Name)
}

// appendDetail appends a field of hit h that depends on its document, other than the name.
func (f *hitLines) appendDetail(dst []byte, c column, a *Answer, h int) []byte {
	document := a.Hits[h].Document
	switch {
	case c == exactColumn:
		return strconv.AppendBool(dst, f.catalog.Exact(int(document)))
	case c == rangesColumn && f.json:
		return append(appendRanges(append(dst, '"'), a.Ranges[h]), '"')
	case c == rangesColumn:
		return appendRanges(dst, a.Ranges[h])
	case !f.json:
		return f.appendMetadata(dst, c, document)
	case f.metadata.rows[document] == nil:
		return append(dst, "null"...)
	}
	return escape.JSON(dst, f.metadata.rows[document][c-firstMetadata])
}

func appendRanges(dst []byte, ranges []Range) []byte {
	for i, r := range ranges {
		if i > 0 {
			dst = append(dst, ',')
		}
		dst = appendCount(append(appendCount(dst, r.First), '-'), r.Last)
	}
	return dst
}
