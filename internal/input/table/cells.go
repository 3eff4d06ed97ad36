package table

import (
	"slices"
	"strings"
	"unicode"

	"github.com/rambo/rambo/internal/input/charset"
)

// Separators are those that spreadsheets and programs write, the least likely to stand within a cell first.
const Separators = "\t;,|"

// Split returns a row's cells, unquoted and trimmed. A separator of ' ' stands for any run of blanks.
func Split(row string, separator rune) []string {
	if separator == ' ' {
		return strings.FieldsFunc(row, isPadding)
	}
	cells := strings.Split(row, string(separator))
	if strings.Contains(row, `"`) {
		cells = splitQuoted(row, separator)
	}
	for i, cell := range cells {
		cells[i] = strings.TrimFunc(cell, isPadding)
	}
	return cells
}

func isPadding(r rune) bool {
	return unicode.IsSpace(r) || r == charset.EndOfFile || r == charset.ZeroWidthSpace
}

// splitQuoted allows blanks around a quoted cell and a stray quote within a plain one, which encoding/csv cannot
// both do when the separator is a tab.
func splitQuoted(row string, separator rune) (cells []string) {
	for more := true; more; {
		var quoted, rest string
		if inner, isQuoted := strings.CutPrefix(strings.TrimLeft(row, " "), `"`); isQuoted {
			if end := closingQuote(inner); end >= 0 {
				quoted, row = strings.ReplaceAll(inner[:end], `""`, `"`), inner[end+1:]
			}
		}
		rest, row, more = strings.Cut(row, string(separator))
		cells = append(cells, quoted+rest)
	}
	return cells
}

// closingQuote returns the index of the first quote that is not doubled, or -1.
func closingQuote(text string) int {
	for i := 0; i < len(text); i++ {
		if text[i] == '"' {
			if i++; i == len(text) || text[i] != '"' {
				return i - 1
			}
		}
	}
	return -1
}

// isOpen reports whether a row ends within a quoted cell, whatever its separator.
func isOpen(row string) bool {
	for {
		before, after, found := strings.Cut(row, `"`)
		if !found {
			return false
		}
		row = after
		if before = strings.TrimRight(before, " "); before == "" || strings.ContainsAny(before[len(before)-1:], Separators) {
			end := closingQuote(after)
			if end < 0 {
				return true
			}
			row = after[end+1:]
		}
	}
}

// Filled returns the cells that are not empty.
func Filled(cells []string) []string {
	return slices.DeleteFunc(slices.Clone(cells), func(cell string) bool { return cell == "" })
}

// IsMissing reports whether a cell is empty, or says so as R, pandas, spreadsheets and people do.
func IsMissing(cell string) bool {
	return len(cell) <= len("unknown") && slices.Contains(missing, strings.ToLower(cell))
}

var missing = []string{"", "na", "n/a", "n.a.", "#n/a", "<na>", "nan", "null", "none", "nil", "missing", "unknown", `\n`, "-", "--", "–", "—", ".", "?"}

// IsHint reports whether a row only tells a spreadsheet the separator, as "sep=;" does.
func IsHint(row string) bool {
	row = strings.Trim(row, `" `)
	return len(row) >= 4 && strings.EqualFold(row[:4], "sep=") && strings.Trim(row[4:], Separators+`"`) == ""
}

// Separator returns the one that cuts most of some rows into equally many cells, and that number. If none cuts any,
// it returns a tab and 1.
func Separator(rows []string) (separator rune, width int) {
	separator, width = '\t', 1
	best := 0
	for _, candidate := range Separators {
		widths := map[int]int{}
		for _, row := range rows {
			n := len(Split(row, candidate))
			if widths[n]++; n > 1 && (widths[n] > best || widths[n] == best && candidate == separator && n > width) {
				separator, width, best = candidate, n, widths[n]
			}
		}
	}
	return separator, width
}

// JoinQuoted returns lines as rows: it joins those that a quoted cell spans.
func JoinQuoted(lines []string) (rows []string) {
	for _, line := range lines {
		if last := len(rows) - 1; last >= 0 && isOpen(rows[last]) {
			rows[last] += "\n" + line
		} else {
			rows = append(rows, line)
		}
	}
	return rows
}

// Cell returns a row's cell in that column, which is empty if the row has none.
func Cell(row []string, column int) string {
	if column < 0 || column >= len(row) {
		return ""
	}
	return row[column]
}
