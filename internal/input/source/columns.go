package source

import (
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/rambo/rambo/internal/input/fault"
	"github.com/rambo/rambo/internal/input/naming"
	"github.com/rambo/rambo/internal/input/table"
)

// The words of which a spreadsheet's column titles are made.
var (
	nameTitles = strings.Fields("name names id sample samples document documents accession isolate strain")
	pathTitles = strings.Fields("path paths file files filename filepath fasta fastq fq reads read r forward reverse assembly genome")
	// These columns count for a sample that has no other file.
	spareTitles = strings.Fields("bam sam genbank gbk gbff embl gff gfa contigs")
	// The files of these serve an analysis, and are not the sample's.
	sharedTitles = strings.Fields("reference references ref refs refgenome host adapter adapters primer primers db database")
)

// A heading says what the columns of a sample sheet hold.
type heading struct {
	titles    []string
	separator rune
	name      int          // the column, or -1
	shared    map[int]bool // columns whose files are not the samples' own
	unused    map[string]bool
}

// cells splits a row at its tabs. One with no tab that is not itself a path may have commas or the like instead.
// A comment has no cells.
func (l *lister) cells(row string) (cells []string, separator rune) {
	cells = table.Split(row, '\t')
	filled := table.Filled(cells)
	if len(filled) == 0 || !strings.ContainsAny(row, ",;|#") || l.isFile(filled[len(filled)-1]) {
		return cells, '\t'
	}
	switch {
	case strings.HasPrefix(filled[0], "#"):
		return nil, '\t'
	case l.heading != nil:
		return table.Split(row, l.heading.separator), l.heading.separator
	case len(filled) > 1:
		return cells, '\t'
	}
	for _, separator := range ",;|" {
		other := table.Split(row, separator)
		if filled := table.Filled(other); len(filled) == 0 || l.isHeading(filled) || slices.ContainsFunc(filled, l.isFile) {
			return other, separator
		}
	}
	return cells, '\t'
}

// findHeading returns how many rows are a heading or stand above it. It looks above the first that names a file.
func (l *lister) findHeading(rows []table.RawRow) int {
	found, widest, separator := -1, 0, '\t'
	for i, r := range rows[:min(len(rows), table.SampleRows)] {
		cells, own := l.cells(r.Text)
		filled := table.Filled(cells)
		if l.isHeading(filled) {
			// A title such as "Genome files" is made of the same words, but is narrower or stands higher.
			if len(filled) > widest || widest == 1 {
				found, widest, separator = i, len(filled), own
			}
			continue
		}
		if !slices.ContainsFunc(filled, func(cell string) bool { return hasExtension(cell) || l.isFile(cell) }) {
			continue
		}
		if found < 0 && i > 0 && len(cells) > 1 && isOwnHeading(table.Split(rows[i-1].Text, own), len(cells)) {
			found, separator = i-1, own
			l.cfg.Warnf("%v", fault.AtLine(l.path, rows[found].Line, "taken for the titles of the columns, since it names no file"))
		}
		break
	}
	if found >= 0 {
		l.heading = newHeading(table.Split(rows[found].Text, separator), separator)
	}
	return found + 1
}

// isHeading reports whether cells are column titles, one of them for paths, rather than an entry.
func (l *lister) isHeading(cells []string) bool {
	return !slices.ContainsFunc(cells, hasExtension) &&
		slices.ContainsFunc(cells, func(title string) bool { return isPathTitle(title) || isMadeOf(title, spareTitles) }) && !l.isFile(cells[len(cells)-1])
}

// isOwnHeading is for titles in other words, or another language.
func isOwnHeading(cells []string, width int) bool {
	return len(cells) == width && len(table.Filled(cells)) > 1 && !strings.HasPrefix(cells[0], "#") &&
		!slices.ContainsFunc(cells, func(cell string) bool { return strings.ContainsAny(cell, `/\`) || cell != "" && table.IsMissing(cell) })
}

func newHeading(titles []string, separator rune) *heading {
	h := &heading{titles: titles, separator: separator, name: -1, shared: map[int]bool{}, unused: map[string]bool{}}
	// A strain or an isolate names a document only where no other column does.
	for _, known := range [][]string{nameTitles[:len(nameTitles)-2], nameTitles} {
		if h.name < 0 {
			h.name = slices.IndexFunc(titles, func(title string) bool { return isMadeOf(title, known) })
		}
		if first := slices.IndexFunc(titles, func(title string) bool { return title != "" }); h.name < 0 && !isPathTitle(titles[first]) {
			h.name = first
		}
	}
	return h
}

func hasExtension(cell string) bool {
	_, extension := naming.Split(cell)
	return naming.IsFormatExtension(extension) || isSpareExtension(extension)
}

func isSpareExtension(extension string) bool {
	return slices.Contains(naming.AnnotatedExtensions, extension) || slices.Contains(naming.ReadExtensions, extension) || naming.IsArchive(extension)
}

// pathColumns returns the columns of a row that hold its files.
func (l *lister) pathColumns(cells []string) (columns []int) {
	h := l.heading
	var spare []int
	for i, cell := range cells {
		switch _, extension := naming.Split(cell); {
		case i == h.name, l.isMissing(cell), h.shared[i]:
		case i >= len(h.titles), isPathTitle(h.titles[i]), naming.IsFormatExtension(extension):
			columns = append(columns, i)
		case isSpareExtension(extension), !slices.ContainsFunc(h.titles, isPathTitle) && l.isFile(cell):
			spare = append(spare, i)
		}
	}
	if len(columns) == 0 {
		return spare
	}
	return columns
}

// findShared marks the columns of references: by their titles, or since they give all samples the same file.
// Where no other column has files, they stay.
func (l *lister) findShared(rows [][]string) {
	h := l.heading
	type use struct {
		path, sample    string
		varies, several bool
	}
	uses := map[int]*use{}
	for _, cells := range rows {
		for _, i := range l.pathColumns(cells) {
			if uses[i] == nil {
				uses[i] = &use{path: cells[i], sample: table.Cell(cells, h.name)}
			}
			u := uses[i]
			u.varies, u.several = u.varies || u.path != cells[i], u.several || u.sample != table.Cell(cells, h.name)
		}
	}
	for i, u := range uses {
		if u.several && !u.varies || slices.ContainsFunc(wordsOf(table.Cell(h.titles, i)), func(word string) bool { return slices.Contains(sharedTitles, word) }) {
			h.shared[i] = true
		}
	}
	if len(h.shared) == len(uses) {
		clear(h.shared)
	}
	for _, i := range slices.Sorted(maps.Keys(h.shared)) {
		l.cfg.Warnf("%s: passed over the column %q: it holds a reference, such as %s, and not the samples' own files", l.path, table.Cell(h.titles, i), uses[i].path)
	}
}

// arrange picks the name and the paths out of a row beneath a heading.
func (l *lister) arrange(cells []string) (name string, paths []string) {
	h, columns := l.heading, l.pathColumns(cells)
	for i, cell := range cells {
		switch {
		case slices.Contains(columns, i):
			paths = append(paths, cell)
		case i != h.name && !h.shared[i] && !table.IsMissing(cell):
			h.unused[h.titles[i]] = true
		}
	}
	return table.Cell(cells, h.name), paths
}

// isMissing lets a file be called NA. A dash is standard input, unless a sample has other files.
func (l *lister) isMissing(cell string) bool {
	return cell == "" || cell != fault.Stdin && table.IsMissing(cell) && (cell == "." || !l.isFile(cell))
}

// isPathTitle takes "file name" for a path's title too.
func isPathTitle(title string) bool {
	return isMadeOf(title, pathTitles, nameTitles) && !isMadeOf(title, nameTitles)
}

func wordsOf(title string) []string {
	return strings.FieldsFunc(strings.ToLower(title), func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune("_-12*:", r) })
}

func isMadeOf(title string, vocabularies ...[]string) bool {
	words := wordsOf(title)
	for _, word := range words {
		if !slices.ContainsFunc(vocabularies, func(known []string) bool { return slices.Contains(known, word) }) {
			return false
		}
	}
	return len(words) > 0
}
