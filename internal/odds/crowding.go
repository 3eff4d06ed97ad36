package odds

// A cell that holds a good share of all possible sub-words truly has many of those of an unrelated k-mer, whatever
// its height. That happens when a large genome is added to an index that was planned for small documents.

import (
	"math"

	"github.com/rambo/rambo/format"
)

// choices returns about how many letters can come next in a sequence.
func choices(alphabet format.Alphabet) float64 {
	if alphabet == format.Protein {
		return 16 // some amino acids are rare
	}
	return 4
}

// Possible returns about how many different words of that length there are in practice.
func Possible(alphabet format.Alphabet, letters int) float64 {
	words := math.Pow(choices(alphabet), float64(letters))
	switch alphabet {
	case format.DNA:
		return words / 2 // a word and its reverse complement are one
	case format.Protein:
		return words
	default:
		return math.Inf(1)
	}
}

// Crowded is Cell for a cell of that many distinct keys, and a term that it lacks.
func Crowded(s format.Scheme, fill, keys float64) float64 {
	if s.Hashing != format.Overlapping {
		return Cell(s, fill)
	}
	// Whether the cell has each of a term's sub-words is a Markov chain: after one that it has, it has the next
	// if its sequence goes on with the same letter, or else by chance.
	held, same := min(keys/Possible(s.Alphabet, s.SubWord()), 0.999), 1/choices(s.Alphabet)
	stay := same + (1-same)*held
	enter := held * (1 - stay) / (1 - held)
	has, lacks, whole := held, (1-held)*fill, held
	for range s.Hashes - 1 {
		has, lacks = has*stay+lacks*enter, (has*(1-stay)+lacks*(1-enter))*fill
		whole *= same
	}
	return max(0, has+lacks-whole) / (1 - whole)
}

// crowdable reports whether a cell of so many rows can hold enough sub-words to move its error rate by a tenth.
func crowdable(s format.Scheme, rows float64) bool {
	return s.Hashing == format.Overlapping && rows > Possible(s.Alphabet, s.SubWord())/1000
}

// crowdedFill returns the fill at which a cell with few of the possible sub-words would err as often as this one.
func crowdedFill(s format.Scheme, fill, rows float64) float64 {
	return math.Pow(Crowded(s, fill, -rows*math.Log1p(-fill)), 1/float64(s.Hashes))
}
