package plan

import (
	"cmp"
	"math"
	"math/bits"

	"github.com/rambo/rambo/format"
	"github.com/rambo/rambo/internal/odds"
	"github.com/rambo/rambo/internal/sketch"
)

// A Shape is what is settled of a table before any document is placed.
type Shape struct {
	Fill  float64 `json:"fill"`
	Cells int     `json:"cells,omitempty"` // of a table that merges documents, or of each block of cobs-compact
	Rows  uint64  `json:"rows,omitempty"`  // the height that all shards give it

	shift uint8 // the folds of that height
}

const (
	lineCells = 512 // the cells whose row is one cache line
	// textbookFill is the fill of COBS's default, which the paper's layout takes too.
	textbookFill = 0.3
)

// shapes chooses the tables for a collection of that many documents, of which d has all or a sample.
func (d *draft) shapes(r Request, documents int) []Shape {
	var shapes []Shape
	switch d.Layout {
	case format.Auto:
		shapes = d.autoShapes(r, documents)
	case format.Rambo:
		shapes = d.paperShapes(r, documents)
	case format.CobsCompact:
		cells := max(64, ceilPower(int(math.Sqrt(8*float64(documents)))))
		shapes = []Shape{{Fill: textbookFill, Cells: cmp.Or(r.Cells, cells)}}
	default:
		shapes = []Shape{{Fill: textbookFill}}
	}
	if r.FPR > 0 {
		var logRate float64
		for _, shape := range shapes {
			logRate += float64(d.Hashes) * math.Log(shape.Fill)
		}
		for t := range shapes {
			shapes[t].Fill = math.Pow(shapes[t].Fill, math.Log(r.FPR)/logRate)
		}
	}
	return shapes
}

// screenCells returns the width of auto's merged table, or 0 if it has none.
func (r *Request) screenCells(documents int) int {
	switch {
	case r.Cells > 0:
		return r.Cells
	case r.Tables == 1, r.Tables == 0 && documents <= lineCells:
		return 0
	case documents < 4*lineCells:
		return ceilPower(documents/8 + 1)
	default:
		// A query reads a whole row, and then the documents of a cell: both should grow as the root of K.
		return lineCells * int(math.Ceil(math.Sqrt(float64(documents)/(1<<16))))
	}
}

// aimedFalseHits returns the false hits that the default allows a single term.
func aimedFalseHits(alphabet format.Alphabet) float64 {
	if alphabet == format.Text {
		return 0.002 // single terms are the usual query here
	}
	return 0.02
}

// autoShapes keeps the false hits of a single term to a small share of one true hit, however many documents
// there are: a term passes about one wrong cell of a merged table, and few wrong documents of a passing cell.
// The fills have ceilings, since near misses depend on the fill far more than on the error rate. They also have
// floors, which a short k-mer's few hashes reach: past those the index would outgrow COBS's for single terms' sake.
func (d *draft) autoShapes(r Request, documents int) []Shape {
	type bounds struct{ floor, ceiling float64 }
	screenFill, lastFill, onlyFill := bounds{0.55, 0.6}, bounds{0.42, 0.5}, bounds{0.32, 0.35}
	if d.Hashing == format.Independent {
		onlyFill = lastFill
	}
	// A short k-mer is in many documents by chance, and false hits need only be rare beside those.
	present := d.docs.load() / float64(max(1, len(d.docs.Sketches))) / odds.Possible(d.Alphabet, int(d.K))
	fillFor := func(rate float64, within bounds) float64 {
		if r.singleTerms {
			within.floor = 0
		}
		return min(within.ceiling, max(within.floor, math.Pow(rate, 1/float64(d.Hashes))))
	}

	cells := r.screenCells(documents)
	perCell := max(1, float64(documents)/float64(max(cells, 1)))
	lastRate := aimedFalseHits(d.Alphabet) * max(1/perCell, present)
	if cells == 0 {
		return []Shape{{Fill: fillFor(lastRate, onlyFill)}}
	}
	var shapes []Shape
	for range cmp.Or(r.Tables, 2) - 1 {
		shapes = append(shapes, Shape{Fill: fillFor(max(1/float64(cells), present*perCell), screenFill), Cells: cells})
	}
	return append(shapes, Shape{Fill: fillFor(lastRate, lastFill)})
}

// paperShapes follows the paper: B = sqrt(KV/η) makes a query cheapest, and R = O(log K) tables leave a term
// that is in V documents with less than one false hit (Lemma 4.1).
func (d *draft) paperShapes(r Request, documents int) []Shape {
	// Queries favour terms that are commoner than the average one.
	const leastMultiplicity, mostTables = 8, 8
	var all sketch.Union
	for i := range d.docs.Sketches {
		all.Add(&d.docs.Sketches[i])
	}
	k, v := float64(documents), max(leastMultiplicity, all.Multiplicity())
	cells := cmp.Or(r.Cells, max(2, int(math.Ceil(math.Sqrt(k*v/float64(d.Hashes))))))
	alone := math.Pow(1-1/float64(cells), v)
	passes := odds.Cell(d.Scheme, textbookFill)*alone + 1 - alone
	tables := min(mostTables, max(2, math.Ceil(math.Log(k)/-math.Log(min(passes, 0.99)))))
	shapes := make([]Shape, cmp.Or(r.Tables, int(tables)))
	for t := range shapes {
		shapes[t] = Shape{Fill: textbookFill, Cells: cells}
	}
	return shapes
}

// ceilPower rounds up to a power of two.
func ceilPower[T int | uint64](n T) T { return 1 << bits.Len64(uint64(max(n, 1)-1)) }
