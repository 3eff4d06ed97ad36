package plan

import (
	"fmt"
	"math"
	"slices"

	"github.com/rambo/rambo/format"
	"github.com/rambo/rambo/internal/odds"
)

// Crowding returns a warning if a plan's largest document is too large for its sub-words, and else "". Lengthen
// avoids that where it may, but an addition and a shard take the sub-words that they are given.
func Crowding(c *format.Catalog) string {
	if c.Documents.Len() == 0 {
		return ""
	}
	keys := slices.Max(c.Documents.Terms)
	rate, crowded := crowdedRate(c.Parameters, keys)
	if !crowded {
		return ""
	}
	return fmt.Sprintf("document %s is too large for sub-words of %d letters, so it and others of its size will err at a rate of "+
		"about %.2g, not %.2g: they need an index with fewer --hashes, or with --hashing independent",
		c.Documents.Name(slices.Index(c.Documents.Terms, keys)), c.SubWord(), rate, c.FPR)
}

// crowdedRate returns the error rate of a document of that many keys, and whether that is far above the planned one.
func crowdedRate(p format.Parameters, keys uint64) (rate float64, crowded bool) {
	rate = odds.Crowded(p.Scheme, math.Pow(p.FPR, 1/float64(p.Hashes)), float64(keys))
	return rate, p.FPR > 0 && rate > 2*p.FPR
}

// Imprecision returns a warning if the floors of the default fills leave a single term with many more false hits
// than the default aims at, and else "". c is the plan for the request.
func (r Request) Imprecision(c *format.Catalog) string {
	if r.Layout != format.Auto || r.FPR > 0 || r.MaxSize > 0 || r.Rows > 0 {
		return ""
	}
	var load float64
	for _, keys := range c.Documents.Terms {
		load += float64(keys)
	}
	documents := float64(c.Documents.Len())
	falseHits, aim := documents*odds.Rate(c), aimedFalseHits(c.Alphabet)*max(1, load/odds.Possible(c.Alphabet, int(c.K)))
	if falseHits <= 2*aim {
		return ""
	}
	return fmt.Sprintf("a query of a single %d-mer will get about %.2g false hits; longer ones are precise. "+
		"For %.2g, in a larger file, give --fpr %.1g", c.K, falseHits, aim, aim/documents)
}
