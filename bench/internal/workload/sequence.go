package workload

import "strconv"

// Sequence is the source of read sets, one for each of the assemblies: reads of 150 bases from either strand, to the
// given depth, in which each base is wrong at errorRate.
func Sequence(assemblies []string, depth int, errorRate float64) Source {
	return func(c Collection) ([]string, error) {
		rng, paths := Seeded(3), make([]string, len(assemblies))
		for d, assembly := range assemblies {
			parts, err := contigs(assembly)
			if err != nil {
				return nil, err
			}
			var text []byte
			for _, contig := range parts {
				if len(contig) < readLength {
					continue
				}
				for range depth * len(contig) / readLength {
					at := rng.IntN(len(contig) - readLength + 1)
					read := eitherStrand(rng, mutate(rng, contig[at:at+readLength], errorRate))
					text = append(text, Record(strconv.Itoa(len(text)), read)...)
				}
			}
			if paths[d], err = c.WriteDocument(DocumentName(assembly), text); err != nil {
				return nil, err
			}
		}
		return paths, nil
	}
}
