package workload

import (
	"maps"
	"math"
	"slices"
	"strconv"
)

// Planted is the source of the RAMBO paper's experiment: random documents, to which each set's terms are added as
// records of their own. The number of documents that get a term is exponential, with the mean given for its set.
func Planted(documents, length, terms int, means map[string]float64) Source {
	return func(c Collection) (paths []string, err error) {
		rng, texts := Seeded(uint64(documents)), make([][]byte, documents)
		for d := range texts {
			texts[d] = Record("genome", RandomDNA(rng, length))
		}
		for _, set := range slices.Sorted(maps.Keys(means)) {
			var queries []byte
			for i := range terms {
				record := Record(set+strconv.Itoa(i), RandomDNA(rng, K))
				queries = append(queries, record...)
				multiplicity := min(documents, int(math.Ceil(rng.ExpFloat64()*means[set])))
				for _, d := range rng.Perm(documents)[:multiplicity] {
					texts[d] = append(texts[d], record...)
				}
			}
			if err := c.WriteQueries(set, queries); err != nil {
				return nil, err
			}
		}
		paths = make([]string, documents)
		for d, text := range texts {
			if paths[d], err = c.WriteDocument(numbered(d), text); err != nil {
				return nil, err
			}
		}
		return paths, nil
	}
}
