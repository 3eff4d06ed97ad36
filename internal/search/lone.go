package search

// A query of a lone term, as in the paper's experiment, passes many merged cells, and looking up each of their
// documents in the other tables would take longer than reading the rows. So many such queries are answered together,
// with their bits side by side:
//
//	a row for each term  ->  a column for each cell  ->  for each document, the AND of its cells' columns  ->  a row for each term

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/rambo/rambo/format"
)

const (
	loneBatch   = 512 // terms whose column is a cache line
	columnBytes = loneBatch / 8
	vectorBytes = 32  // narrower rows are widened to this, which transposes many times faster
	mostPadding = 512 // bits of a row after its last cell
	// The work is the same for a few terms as for a full batch, and grows with the documents. These limits are
	// estimates, not measurements, of where it equals that of searching for each term in turn.
	fewestLoneTerms, mostLoneDocuments = 64, 1 << 14
)

// loneTerms are the memory for a batch's queries of one term.
type loneTerms struct {
	keys    []uint64
	offsets []uint64
	columns [][]byte   // for each table: of its cells, and before them one of ones
	places  [][]uint64 // for each table and document, where its column starts
	tile    [2][]byte  // the columns of loneBatch documents
	hits    []byte     // for each term, a bit for each document
}

// suitsLoneTerms reports whether a document matches a term just if its bits in whole bytes of rows say so.
func (x *Index) suitsLoneTerms() bool {
	return !x.hasExact && x.keysPerTerm == 1 && x.catalog.Documents.Len() <= mostLoneDocuments && !slices.ContainsFunc(x.tables, func(t table) bool {
		return t.Screen || slices.ContainsFunc(t.strips, func(s strip) bool { return s.rowBits < 8 })
	})
}

// hitBytes returns the length of a term's row of hits.
func (x *Index) hitBytes() int {
	return (x.catalog.Documents.Len() + loneBatch - 1) / loneBatch * columnBytes
}

// answerLoneTerms answers the batch's queries of one term, if they are worth it. Others keep a lone of 0.
func (s *Searcher) answerLoneTerms() {
	l := &s.lone
	if len(l.keys) < fewestLoneTerms || len(l.keys) > loneBatch || s.batching || s.Stats != nil {
		for i := range s.queries {
			s.queries[i].lone = 0
		}
		return
	}
	if l.hits == nil {
		l.prepare(s.Index)
	}
	for t := range s.tables {
		for i := range s.tables[t].strips {
			s.readColumns(&s.tables[t].strips[i], l.columns[t])
		}
	}
	for first := 0; first < len(l.places[0]); first += loneBatch {
		for t, places := range l.places {
			s.kernels.Gather(l.tile[min(t, 1)], l.columns[t], places[first:min(first+loneBatch, len(places))], columnBytes)
			if t > 0 {
				s.kernels.And(l.tile[0], l.tile[0], l.tile[1])
			}
		}
		clear(l.tile[0][min(loneBatch, len(l.places[0])-first)*columnBytes:])
		s.kernels.Transpose(l.hits[first/8:], s.hitBytes(), l.tile[0], columnBytes, loneBatch, loneBatch)
	}
}

func (l *loneTerms) prepare(x *Index) {
	l.offsets, l.hits = make([]uint64, x.rowsPerKey*loneBatch), make([]byte, loneBatch*x.hitBytes())
	l.tile = [2][]byte{make([]byte, loneBatch*columnBytes), make([]byte, loneBatch*columnBytes)}
	for t := range x.tables {
		// A strip writes a column for each bit that it has read, and the next strip overwrites those past its cells.
		columns, places := make([]byte, (1+len(x.tables[t].Ones)+mostPadding)*columnBytes), make([]uint64, len(x.tables[t].CellOf))
		copy(columns, slices.Repeat([]byte{0xff}, columnBytes))
		for document, cell := range x.tables[t].CellOf {
			if cell != format.NoCell {
				places[document] = uint64(1+cell) * columnBytes
			}
		}
		l.columns, l.places = append(l.columns, columns), append(l.places, places)
	}
}

// readColumns writes, for each cell of a strip, which of the terms it matches.
func (s *Searcher) readColumns(strip *strip, columns []byte) {
	l, width, terms := &s.lone, strip.width, len(s.lone.keys)
	offsets := l.offsets[:s.rowsPerKey*terms]
	for layer := range s.rowsPerKey {
		strip.locate(offsets[layer*terms:], l.keys, layer)
	}
	s.kernels.Prefetch(strip.data, offsets, min(width, mostPrefetched))
	rows := s.rowSpace(s.rowsPerKey*loneBatch*width + vectorBytes)
	s.kernels.Gather(rows, strip.data, offsets, width)
	if s.andLayers(rows, s.rowsPerKey, terms*width); width < vectorBytes {
		for i := range terms {
			offsets[i] = uint64(i * width)
		}
		s.kernels.Gather(l.tile[0], rows, offsets[:terms], vectorBytes)
		rows, width = l.tile[0], vectorBytes
	}
	s.kernels.Transpose(columns[(1+int(strip.first))*columnBytes:], columnBytes, rows, width, loneBatch, 8*width)
}

// loneAnswer returns the answer to a query that answerLoneTerms has taken.
func (s *Searcher) loneAnswer(q *query) Answer {
	size := s.hitBytes()
	row := s.lone.hits[(q.lone-1)*size:][:size]
	keys, hits := s.ranking.keys[:0], 0
	for at := 0; 8*at < len(s.lone.places[0]); at += 8 {
		word := binary.LittleEndian.Uint64(row[at:])
		for hits += bits.OnesCount64(word); word != 0 && !s.Wants.OnlyCount; word &= word - 1 {
			keys = append(keys, uint64(8*at+bits.TrailingZeros64(word)))
		}
	}
	s.ranking.keys = keys
	return Answer{1, s.Index, q.strategy, keys, hits, s.documentBits}
}
