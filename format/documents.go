package format

import (
	"errors"
	"sort"
)

// Documents are numbered from 0 in the byte order of their names, which are distinct.
// The zero value holds none.
type Documents struct {
	Terms []uint64 // for each document, an estimate of its distinct terms
	ends  []uint64
	names []byte
}

// Append adds a document, whose name must sort after all the others.
func (d *Documents) Append(name string, terms uint64) {
	d.names = append(d.names, name...)
	d.ends = append(d.ends, uint64(len(d.names)))
	d.Terms = append(d.Terms, terms)
}

// Len returns the number of documents.
func (d *Documents) Len() int { return len(d.ends) }

// Name returns a view of a document's name.
func (d *Documents) Name(document int) []byte {
	start := uint64(0)
	if document > 0 {
		start = d.ends[document-1]
	}
	return d.names[start:d.ends[document]]
}

// Find returns the number of the document with that name.
func (d *Documents) Find(name string) (document int, found bool) {
	document = sort.Search(d.Len(), func(i int) bool { return string(d.Name(i)) >= name })
	return document, document < d.Len() && string(d.Name(document)) == name
}

func (d *Documents) encode() pieces {
	data := appendFixed(appendFixed(nil, uint64(d.Len())), uint64(len(d.names)))
	return appendArray(appendArray(appendArray(data, d.Terms), d.ends), d.names)
}

func decodeDocuments(c *cursor) (Documents, error) {
	count, nameBytes := readFixed[uint64](c), readFixed[uint64](c)
	d := Documents{Terms: readArray[uint64](c, count), ends: readArray[uint64](c, count), names: readArray[byte](c, nameBytes)}
	if count >= NoCell || !ascending(d.ends) || d.Len() > 0 && d.ends[d.Len()-1] != nameBytes {
		return d, errors.New("the names' offsets are out of order")
	}
	return d, nil
}
