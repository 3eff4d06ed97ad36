package odds

import "github.com/rambo/rambo/format"

// ExactDocuments returns how many documents are in exact blocks, and so are never reported by chance.
func ExactDocuments(c *format.Catalog) (documents int) {
	last, first := &c.Tables[len(c.Tables)-1], uint32(0)
	for _, block := range last.Blocks {
		for cell := first; block.Kind == format.Exact && cell < first+block.Cells; cell++ {
			documents += len(last.Members(cell))
		}
		first += block.Cells
	}
	return documents
}
