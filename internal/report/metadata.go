package report

import (
	"cmp"
	"fmt"
	"slices"
	"sort"
	"strconv"
)

// Metadata are the rows of a table, by document.
type Metadata struct {
	Columns []string // distinct, and none has the name of a column of ours

	rows [][]string // for each document, a cell a column; nil if the table lacks it
}

// qualifier tells a column of the metadata from one of ours that has its name.
const qualifier = "metadata."

// Join sets the catalog's metadata from a table whose rows are as long as its header. It returns the documents
// that the table lacks. The column that names the documents is not among those of the metadata.
func (c *Catalog) Join(header []string, rows [][]string) (lacking []int, err error) {
	key := c.keyColumn(len(header), rows)
	m := &Metadata{rows: make([][]string, c.Len)}
	for i, name := range header {
		if i == key {
			continue
		}
		name = cmp.Or(name, "column"+strconv.Itoa(i+1))
		if slices.Contains(ownColumns, name) {
			name = qualifier + name
		}
		// Spreadsheets often repeat a heading, such as "Unit". Repeats are numbered as documents are.
		for stem, n := name, 2; slices.Contains(m.Columns, name); n++ {
			name = stem + "#" + strconv.Itoa(n)
		}
		m.Columns = append(m.Columns, name)
	}
	for _, row := range rows {
		document, found := c.find(row[key])
		if !found {
			continue
		}
		cells := append(append(make([]string, 0, len(m.Columns)), row[:key]...), row[key+1:]...)
		if m.rows[document] != nil && !slices.Equal(m.rows[document], cells) {
			return nil, fmt.Errorf("the document %q has two rows, and they differ", row[key])
		}
		m.rows[document] = cells
	}
	for document, row := range m.rows {
		if row == nil {
			lacking = append(lacking, document)
		}
	}
	c.Metadata = m
	return lacking, nil
}

// keyColumn returns the first column that names most of the documents, or else the one that names the most.
func (c *Catalog) keyColumn(columns int, rows [][]string) (key int) {
	most := 0
	named := make([]bool, c.Len)
	for column := 0; column < columns && 2*most <= c.Len; column++ {
		clear(named)
		count := 0
		for _, row := range rows {
			if document, found := c.find(row[column]); found && !named[document] {
				named[document] = true
				count++
			}
		}
		if count > most {
			key, most = column, count
		}
	}
	return key
}

func (c *Catalog) find(name string) (document int, found bool) {
	return sort.Find(c.Len, func(i int) int { return cmp.Compare(name, c.Name(i)) })
}

// Row returns a document's cells, or nil if the table lacks it.
func (m *Metadata) Row(document int) []string { return m.rows[document] }

// find returns the number of a column, whose name may be qualified or not, or -1.
func (m *Metadata) find(name string) int {
	if column := slices.Index(m.Columns, name); column >= 0 {
		return column
	}
	return slices.Index(m.Columns, qualifier+name)
}
