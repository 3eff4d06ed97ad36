// Package table reads CSV and TSV as people and spreadsheets save them.
package table

import (
	"cmp"
	"errors"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/dustin/go-humanize"

	"github.com/rambo/rambo/internal/input/charset"
	"github.com/rambo/rambo/internal/input/fault"
	"github.com/rambo/rambo/internal/input/stream"
)

// A Table has titles, and rows with at least a cell for each.
type Table struct {
	Titles []string
	Rows   []Row
}

// A Row holds trimmed cells in UTF-8.
type Row struct {
	Line  int
	Cells []string
}

// SampleRows is how many rows a table's separator and heading are told from.
const SampleRows = 50

// NextRow returns the next line that is not blank, joined with those that a quoted cell goes on into.
// The last error is io.EOF.
func NextRow(in *stream.Buffer) (row string, number int, err error) {
	var line []byte
	for strings.TrimFunc(row, isPadding) == "" || IsHint(row) {
		if line, number, err = in.ReadLine(line); err != nil {
			return "", number, err
		}
		row = string(line)
	}
	// A spreadsheet's cell holds 32,767 characters, and a longer one is more likely a stray quote.
	for first := len(row); isOpen(row) && !strings.HasPrefix(row, "#"); row += "\n" + string(line) {
		if line, _, err = in.ReadLine(line); errors.Is(err, io.EOF) || len(row)-first > 64<<10 {
			err = fault.AtLine(in.Path, number, "a cell starts with a quote that is not closed")
		}
		if err != nil {
			return "", number, err
		}
	}
	return row, number, nil
}

// maxTable is the limit on a table that is held whole: over a million rows with two long paths each. It stops a file
// of reads that was given by mistake.
const maxTable = 256 << 20

// A RawRow has not been split or decoded.
type RawRow struct {
	Text string
	Line int
}

// AllRows returns the rest of the rows.
func AllRows(in *stream.Buffer) (rows []RawRow, err error) {
	for size := 0; size <= maxTable; {
		text, line, err := NextRow(in)
		if errors.Is(err, io.EOF) {
			return rows, nil
		}
		if err != nil {
			return nil, err
		}
		const perRow = 24 // bytes of a RawRow
		rows, size = append(rows, RawRow{text, line}), size+perRow+len(text)
	}
	return nil, fault.AtLine(in.Path, in.Line, "the list or table is larger than the limit of %s", humanize.IBytes(maxTable))
}

// A Decoder turns the cells of one file into UTF-8. Nothing in a file says which code page it is in, so it warns the
// first time it has to guess.
type Decoder struct {
	Path   string
	Advice string // how to settle the code page
	Warn   func(string)
	warned bool
}

// Decode returns a cell of that line in UTF-8.
func (d *Decoder) Decode(cell string, line int) (string, error) {
	if utf8.ValidString(cell) {
		return cell, nil
	}
	advice := cmp.Or(d.Advice, "save it as UTF-8")
	decoded, err := charset.Decode([]byte(cell))
	if err != nil {
		return "", fault.AtLine(d.Path, line, "the encoding is neither Unicode nor Windows-1252; %s", advice)
	}
	if !d.warned && d.Warn != nil {
		d.Warn(fault.AtLine(d.Path, line, "not UTF-8, so read in the encoding Windows-1252, as in %q; if that is wrong, %s", decoded, advice).Error())
	}
	d.warned = true
	return strings.TrimFunc(string(decoded), isPadding), nil
}

// Read reads a table with a heading, which may have titles and notes above it. warn may be nil.
func Read(path string, warn func(string)) (*Table, error) {
	s, err := stream.OpenText(path)
	if err != nil {
		return nil, err
	}
	defer s.Close()
	return parse(s.Buffer, warn)
}

func parse(in *stream.Buffer, warn func(string)) (*Table, error) {
	raw, err := AllRows(in)
	if err != nil {
		return nil, err
	}
	texts, rows := make([]string, len(raw)), make([]Row, len(raw))
	for i, r := range raw {
		texts[i], rows[i].Line = r.Text, r.Line
	}
	separator, _ := Separator(texts[:min(len(texts), SampleRows)])
	decoder := Decoder{Path: in.Path, Warn: warn}
	for i, text := range texts {
		cells := Split(text, separator)
		for j, cell := range cells {
			if cells[j], err = decoder.Decode(cell, rows[i].Line); err != nil {
				return nil, err
			}
		}
		rows[i].Cells = cells
	}
	rows = slices.DeleteFunc(rows, func(r Row) bool {
		filled := len(Filled(r.Cells))
		return filled == 0 || filled == 1 && strings.HasPrefix(r.Cells[0], "#")
	})
	if len(rows) == 0 {
		return nil, fault.File(in.Path, errors.New("the table is empty"))
	}
	return arrange(in.Path, rows[headingOf(rows):])
}

// headingOf returns the first row that has about as many cells as those below it, which a title does not.
func headingOf(rows []Row) int {
	filled := make([]int, min(len(rows), SampleRows))
	for i := range filled {
		filled[i] = len(Filled(rows[i].Cells))
	}
	most := slices.Max(filled)
	for i, n := range filled {
		// R and pandas give the column of row names no title, and a column of remarks often has none.
		if n == most || n == most-1 && (n > 2 || rows[i].Cells[0] == "") || 4*n > 3*most {
			return i
		}
	}
	return 0
}

func arrange(path string, rows []Row) (*Table, error) {
	t := &Table{Titles: rows[0].Cells}
	// R's write.table leaves out the cell above the row names.
	if len(rows) > 1 && !slices.ContainsFunc(rows[1:], func(r Row) bool { return len(r.Cells) != len(t.Titles)+1 || r.Cells[len(t.Titles)] == "" }) {
		t.Titles = slices.Insert(t.Titles, 0, "")
	}
	used := make([]bool, len(t.Titles))
	for _, row := range rows[1:] {
		if slices.Equal(row.Cells, rows[0].Cells) {
			continue // tables joined by cat
		}
		if extra := row.Cells[min(len(row.Cells), len(t.Titles)):]; len(Filled(extra)) > 0 {
			return nil, fault.AtLine(path, row.Line, "the row has %d cells, but the heading on line %d has %d; a cell that holds the separator needs quotes", len(row.Cells), rows[0].Line, len(t.Titles))
		}
		row.Cells = append(row.Cells, make([]string, max(0, len(t.Titles)-len(row.Cells)))...)
		for i := range used {
			used[i] = used[i] || row.Cells[i] != ""
		}
		t.Rows = append(t.Rows, row)
	}
	// A table that does not start in the sheet's first column has empty ones.
	keep := func(cells []string) (kept []string) {
		for i := range used {
			if used[i] || t.Titles[i] != "" {
				kept = append(kept, cells[i])
			}
		}
		return kept
	}
	for i := range t.Rows {
		t.Rows[i].Cells = keep(t.Rows[i].Cells)
	}
	t.Titles = keep(t.Titles)
	t.Titles[0] = strings.TrimLeft(t.Titles[0], "# ")
	return t, nil
}
