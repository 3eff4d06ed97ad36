package source

import (
	"encoding/csv"
	"slices"
	"strings"
	"unicode"

	"github.com/rambo/rambo/internal/input/charset"
	"github.com/rambo/rambo/internal/input/naming"
)

// The words of which a spreadsheet's column titles are made.
var (
	nameTitles = strings.Fields("name names id sample samples document documents accession")
	pathTitles = strings.Fields("path paths file files filename filepath fasta fastq fq reads read r forward reverse assembly genome")
)

// fields returns a line's name, if it has one, and its paths. A comment or a heading has none.
func (l *lister) fields(line string) []string {
	cells, separator := l.cells(line)
	filled := withoutEmpty(cells)
	switch {
	case len(filled) == 0:
		return nil
	case l.titles != nil:
		return l.arrange(cells)
	case !l.started && l.isHeading(filled):
		l.titles, l.separator, l.unused = cells, separator, map[string]bool{}
		l.nameColumn = slices.IndexFunc(cells, isNameTitle)
		if l.nameColumn < 0 && !isPathTitle(cells[0]) {
			l.nameColumn = 0
		}
		return nil
	}
	l.started = true
	return filled
}

// cells splits a line at its tabs. One with no tab that is not itself a path may have commas or semicolons instead.
func (l *lister) cells(line string) (cells []string, separator rune) {
	cells = splitCells(line, '\t')
	filled := withoutEmpty(cells)
	if len(filled) == 0 || !strings.ContainsAny(line, ",;#") || l.isFile(filled[len(filled)-1]) {
		return cells, '\t'
	}
	switch {
	case strings.HasPrefix(filled[0], "#"), strings.HasPrefix(filled[0], "sep="):
		return nil, '\t'
	case l.titles != nil:
		return splitCells(line, l.separator), l.separator
	case len(filled) > 1:
		return cells, '\t'
	}
	for _, separator := range ",;" {
		other := splitCells(line, separator)
		if filled := withoutEmpty(other); len(filled) == 0 || l.isHeading(filled) || slices.ContainsFunc(filled, l.isFile) {
			return other, separator
		}
	}
	return cells, '\t'
}

func splitCells(line string, separator rune) []string {
	cells := strings.Split(line, string(separator))
	if strings.Contains(line, `"`) {
		reader := csv.NewReader(strings.NewReader(line))
		reader.Comma, reader.LazyQuotes = separator, true
		if quoted, err := reader.Read(); err == nil {
			cells = quoted
		}
	}
	for i, cell := range cells {
		cells[i] = strings.TrimFunc(cell, func(r rune) bool { return unicode.IsSpace(r) || r == charset.EndOfFile || r == charset.ZeroWidthSpace })
	}
	return cells
}

func withoutEmpty(cells []string) []string {
	return slices.DeleteFunc(slices.Clone(cells), func(cell string) bool { return cell == "" })
}

// arrange picks the name and the paths out of a line beneath a heading.
func (l *lister) arrange(cells []string) []string {
	var name string
	var paths []string
	for i, cell := range cells {
		_, extension := naming.Split(cell)
		switch {
		case cell == "":
		case i == l.nameColumn:
			name = cell
		case i >= len(l.titles), isPathTitle(l.titles[i]), naming.IsFormatExtension(extension):
			paths = append(paths, cell)
		default:
			l.unused[l.titles[i]] = true
		}
	}
	return withoutEmpty(append([]string{name}, paths...))
}

// isHeading reports whether cells are column titles, one of them for paths, rather than an entry.
func (l *lister) isHeading(cells []string) bool {
	for _, cell := range cells {
		if _, extension := naming.Split(cell); naming.IsFormatExtension(extension) {
			return false
		}
	}
	return slices.ContainsFunc(cells, isPathTitle) && !l.isFile(cells[len(cells)-1])
}

func isNameTitle(title string) bool { return isMadeOf(title, nameTitles) }

// isPathTitle takes "file name" for a path's title too.
func isPathTitle(title string) bool {
	return isMadeOf(title, pathTitles, nameTitles) && !isNameTitle(title)
}

func isMadeOf(title string, vocabularies ...[]string) bool {
	words := strings.FieldsFunc(strings.ToLower(title), func(r rune) bool { return strings.ContainsRune(" _-12", r) })
	for _, word := range words {
		if !slices.ContainsFunc(vocabularies, func(known []string) bool { return slices.Contains(known, word) }) {
			return false
		}
	}
	return len(words) > 0
}
