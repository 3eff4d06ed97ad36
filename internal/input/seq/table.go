package seq

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/rambo/rambo/format"
	"github.com/rambo/rambo/internal/input/table"
)

// A tableParser reads a query from each cell of a table's columns of sequences, and names it by its row.
type tableParser struct {
	separator rune
	width     int
	above     int      // rows before the first of data
	titles    []string // nil if there is no heading
	sequences []int    // columns
	name      int      // a column, or -1

	started bool
	decoder table.Decoder
	cells   []string // of the current row
	left    []int    // its columns of sequences that are still to be read
	cell    string
	warned  bool
}

var (
	sequenceTitles = []string{"seq", "probe", "primer", "oligo", "peptide", "protein", "mer", "dna", "rna", "query", "forward", "reverse", "spacer"}
	iupac          = NewLetterSet("ACGTUNRYKMSWBDHVIX")
)

func isSequenceTitle(cell string) bool {
	cell = strings.ToLower(cell)
	return len(cell) < 40 && slices.ContainsFunc(sequenceTitles, func(word string) bool { return strings.Contains(cell, word) })
}

// stripEnds drops the 5' and 3' with which primers are written.
func stripEnds(cell string) string {
	for _, prime := range []string{"'", "′", "’", "´"} {
		cell = strings.TrimSuffix(strings.TrimPrefix(cell, "5"+prime), "3"+prime)
	}
	return cell
}

// isSequence is strict, since it must tell a column of sequences from one of names or remarks.
func isSequence(cell string, alphabet format.Alphabet) bool {
	const shortest = 8
	text := []byte(strings.NewReplacer(" ", "", "\u00a0", "", "\n", "", "-", "", ".", "").Replace(strings.TrimSuffix(stripEnds(cell), "*")))
	switch {
	case len(text) < shortest || anyLetter.count(text) < len(text):
		return false
	case alphabet == format.Protein:
		return !bytes.ContainsFunc(text, unicode.IsLower) && !strings.HasPrefix(cell, "SEQUENCE") || len(text) > 30 && !strings.Contains(cell, " ")
	}
	return iupac.count(text) == len(text) && 5*nucleotides.count(text) >= 3*len(text)
}

// newTableParser returns nil unless the first rows of a file are a table with a column of sequences.
func newTableParser(rows []string, alphabet format.Alphabet) *tableParser {
	rows = table.JoinQuoted(rows[:min(len(rows), table.SampleRows)])
	t := new(tableParser)
	if t.separator, t.width = table.Separator(rows); t.width == 1 && hasNamesBeforeBlanks(rows, alphabet) {
		t.separator, t.width = ' ', 2
	}
	cells := make([][]string, len(rows))
	for i, row := range rows {
		cells[i] = table.Split(row, t.separator)
	}
	isSequence := func(cell string) bool { return isSequence(cell, alphabet) }
	first := slices.IndexFunc(cells, func(row []string) bool { return slices.ContainsFunc(row, isSequence) })
	if first < 0 {
		return nil
	}
	t.sequences = sequenceColumns(cells[first:], isSequence)
	if len(t.sequences) == 0 {
		return nil
	}
	t.findHeading(cells[:first], alphabet)
	if t.width == 1 && (t.titles == nil || !isSequenceTitle(t.titles[0]) || strings.Count(t.titles[0], " ") > 1) && !strings.HasPrefix(rows[first], `"`) {
		return nil
	}
	t.chooseColumns(cells[first:], alphabet)
	return t
}

// hasNamesBeforeBlanks reports whether the last row is a name and a sequence, and not a sequence in groups,
// of which the first is never the shorter.
func hasNamesBeforeBlanks(rows []string, alphabet format.Alphabet) bool {
	words := strings.Fields(rows[len(rows)-1])
	return len(words) == 2 && isSequence(words[1], alphabet) && (len(words[0]) < len(words[1]) || !isSequence(words[0]+words[1], alphabet))
}

// sequenceColumns returns those in which most cells that are not missing are sequences.
func sequenceColumns(rows [][]string, isSequence func(string) bool) (columns []int) {
	widest := slices.MaxFunc(rows, func(a, b []string) int { return len(a) - len(b) })
	for column := range widest {
		yes, no := 0, 0
		for _, row := range rows {
			if cell := table.Cell(row, column); isSequence(cell) {
				yes++
			} else if !table.IsMissing(cell) {
				no++
			}
		}
		if yes > 0 && yes >= no {
			columns = append(columns, column)
		}
	}
	return columns
}

// findHeading looks among the rows above the first sequence. Those below the heading are data, however odd.
func (t *tableParser) findHeading(above [][]string, alphabet format.Alphabet) {
	t.above = len(above)
	for i, row := range slices.Backward(above) {
		switch cell := table.Cell(row, t.sequences[0]); {
		case table.IsMissing(cell):
		case isSequenceTitle(cell):
			t.above, t.titles = i+1, row
			return
		case t.titles == nil && mayBeSequence(cell, alphabet):
			t.above = i
		case t.titles == nil:
			t.above, t.titles = i+1, row
		}
	}
}

// mayBeSequence is lenient, for a cell in a column of sequences.
func mayBeSequence(cell string, alphabet format.Alphabet) bool {
	if alphabet == format.Protein {
		return 2*anyLetter.count([]byte(cell)) > len(cell) && (strings.ToUpper(cell) == cell || len(cell) > 30)
	}
	return 10*nucleotides.count([]byte(cell)) > 7*anyLetter.count([]byte(cell)) || iupac.count([]byte(cell)) == len(cell)
}

// chooseColumns takes the names from the column whose title says so, or else from the first that is not of numbers.
func (t *tableParser) chooseColumns(rows [][]string, alphabet format.Alphabet) {
	// Names in capitals can pass for peptides, so proteins have one column: that of the longest cells.
	if alphabet == format.Protein {
		t.sequences = []int{slices.MaxFunc(t.sequences, func(a, b int) int { return len(table.Cell(rows[0], a)) - len(table.Cell(rows[0], b)) })}
	}
	t.name = -1
	best := 0
	for column := range max(len(t.titles), len(rows[0])) {
		words := strings.FieldsFunc(strings.ToLower(table.Cell(t.titles, column)), func(r rune) bool { return !unicode.IsLetter(r) })
		_, notNumber := strconv.ParseFloat(strings.ReplaceAll(table.Cell(rows[0], column), ",", "."), 64)
		rank := 0
		switch {
		case slices.Contains(t.sequences, column):
		case slices.Equal(words, []string{"name"}):
			rank = 5
		case slices.Contains(words, "name"):
			rank = 4
		case slices.Contains(words, "id"):
			rank = 3
		case table.Cell(rows[0], column) == "":
		case notNumber != nil:
			rank = 2
		case column < t.sequences[0]:
			rank = 1
		}
		if rank > best {
			t.name, best = column, rank
		}
	}
}

func (t *tableParser) start(r *Records) error {
	t.started, t.decoder = true, table.Decoder{Path: r.In.Path, Warn: r.Warn}
	if r.KeepRaw {
		r.In.Keep()
	}
	for skipped := 0; skipped < t.above; {
		row, _, err := table.NextRow(r.In)
		if err != nil {
			return err
		}
		skipped += min(1, len(rowsOf([]byte(row))))
	}
	r.Header = slices.Clone(r.In.Kept())
	return nil
}

func (t *tableParser) next(r *Records) (err error) {
	if !t.started {
		err = t.start(r)
	}
	for len(t.left) == 0 && err == nil {
		err = t.nextRow(r)
	}
	if err != nil {
		return err
	}
	column := t.left[0]
	t.left, t.cell, r.Length = t.left[1:], stripEnds(t.cells[column]), 0
	if !mayBeSequence(t.cell, r.Alphabet) {
		return r.Fault("%.40q in column %d is not a sequence", t.cell, column+1)
	}
	name := table.Cell(t.cells, t.name)
	if len(t.sequences) > 1 {
		name = cmp.Or(name, fmt.Sprint(r.Stem, "#", r.number)) + "/" + cmp.Or(table.Cell(t.titles, column), strconv.Itoa(column+1))
	}
	if name, err = t.decoder.Decode(name, r.Start); err != nil {
		return err
	}
	return r.setName([]byte(name))
}

func (t *tableParser) nextRow(r *Records) error {
	r.begin()
	row, line, err := table.NextRow(r.In)
	r.Start, t.cells = line, table.Split(row, t.separator)
	if err != nil || len(rowsOf([]byte(row))) == 0 || len(table.Filled(t.cells)) == 0 || slices.Equal(t.cells, t.titles) {
		r.number--
		return err
	}
	t.left = slices.DeleteFunc(slices.Clone(t.sequences), func(column int) bool { return table.IsMissing(table.Cell(t.cells, column)) })
	if len(t.left) == 0 && !t.warned {
		t.warned = true
		r.warn(r.Fault("passed over this row, and any more like it: it has no sequence"))
	}
	return nil
}

func (t *tableParser) letters(_ *Records, dst []byte) (_ []byte, done bool, err error) {
	return appendLetters(dst, []byte(t.cell), true), true, nil
}

func (t *tableParser) hasArrived(data []byte) bool {
	return len(t.left) > 0 || hasLine(data, func(line []byte) bool {
		cells := table.Split(string(line), t.separator)
		return line[0] != '#' && bytes.Count(line, []byte{'"'})%2 == 0 && !slices.Equal(cells, t.titles) && !table.IsMissing(table.Cell(cells, t.sequences[0]))
	})
}
