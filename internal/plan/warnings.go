package plan

import (
	"fmt"
	"math"

	"github.com/rambo/rambo/format"
	"github.com/rambo/rambo/internal/cells"
	"github.com/rambo/rambo/internal/odds"
)

// Warning says if an index will err more often than the request lets its user expect, and is else "".
// The catalog is planned for the whole index, or for one of so many shards.
func (r Request) Warning(c *format.Catalog, shards int) string {
	switch {
	case r.FPR > 0:
		return Crowding(c)
	case r.Layout != format.Auto || r.MaxSize > 0 || r.Rows > 0:
		return ""
	}
	return imprecision(c, shards)
}

// Crowding returns a warning if the largest document with a Bloom cell is too large for its sub-words, and else "".
// Lengthen avoids that where it may, but an addition and a shard take the sub-words that they are given.
func Crowding(c *format.Catalog) string {
	last := &c.Tables[len(c.Tables)-1]
	blocks, largest, keys := cells.Of(last), 0, uint64(0)
	for document, own := range c.Documents.Terms {
		if b, _ := blocks.Find(last.CellOf[document]); own > keys && last.Blocks[b].Kind == format.Bloom {
			largest, keys = document, own
		}
	}
	rate, crowded := crowdedRate(c.Parameters, keys)
	if !crowded {
		return ""
	}
	return fmt.Sprintf("document %s is too large for sub-words of %d letters, so it and others of its size will err at a rate of "+
		"about %.2g, not %.2g: they need an index with fewer --hashes, or with --hashing independent",
		c.Documents.Name(largest), c.SubWord(), rate, c.FPR)
}

// crowdedRate returns the error rate of a document of that many keys, and whether that is far above the planned one.
func crowdedRate(p format.Parameters, keys uint64) (rate float64, crowded bool) {
	rate = odds.Crowded(p.Scheme, math.Pow(p.FPR, 1/float64(p.Hashes)), float64(keys))
	return rate, p.FPR > 0 && rate > 2*p.FPR
}

// imprecision returns a warning if the floors of the default fills leave a single term with clearly more false hits
// than the default aims at.
func imprecision(c *format.Catalog, shards int) string {
	const tolerated = 1.5 // about how far a built index's rate strays from the planned one
	var load float64
	for _, keys := range c.Documents.Terms {
		load += float64(keys) * float64(shards)
	}
	documents := float64(c.Documents.Len() * shards)
	falseHits, aim := documents*odds.Rate(c), aimedFalseHits(c.Alphabet)*max(1, load/odds.Possible(c.Alphabet, int(c.K)))
	if falseHits <= tolerated*aim {
		return ""
	}
	term := fmt.Sprintf("%d-mer", c.K)
	if c.Alphabet == format.Text {
		term = "word"
	}
	return fmt.Sprintf("a query of a single %s will get about %.2g false hits, though longer ones are precise; "+
		"for %.2g, in a larger file, give --fpr %.1e", term, falseHits, aim, aim/documents)
}
