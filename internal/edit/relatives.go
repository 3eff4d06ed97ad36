package edit

// Relatives match the same queries, so a query reads fewer blocks if they lie together. Shards scatter them,
// and their sketches are gone. But cells of one height hash alike, so relatives agree in most of their bits.

import (
	"cmp"
	"math/bits"
	"slices"
)

const (
	signatureRows = 512
	// recentFamilies bounds the work for a cell. Relatives have like loads, so in that order they come close together.
	recentFamilies = 512
)

// A cell is one of a block that is being stacked.
type cell struct {
	of     *block
	number uint32
	order  int // among the cells of its height
}

// A signature is the first rows of a cell.
type signature struct {
	bits [signatureRows / 64]uint64
	ones int
}

// resembles reports whether two cells differ in clearly fewer bits than chance would have it.
func (s *signature) resembles(other *signature) bool {
	differing := 0
	for i, word := range s.bits {
		differing += bits.OnesCount64(word ^ other.bits[i])
	}
	byChance := s.ones + other.ones - 2*s.ones*other.ones/signatureRows
	return 5*differing < 4*byChance
}

// gatherRelatives sorts cells, which are in their order, so that relatives are neighbours.
func gatherRelatives(cells []cell) error {
	signatures := make([]signature, len(cells))
	var rows []byte
	for i, c := range cells {
		width := c.of.RowBits()
		if i == 0 || c.of != cells[i-1].of {
			if err := c.of.read(resize(&rows, signatureRows*width/8), 0); err != nil {
				return err
			}
		}
		for row := range uint64(signatureRows) {
			at := row*width + uint64(c.number)
			bit := rows[at/8] >> (at % 8) & 1
			signatures[i].bits[row/64] |= uint64(bit) << (row % 64)
			signatures[i].ones += int(bit)
		}
	}
	slices.SortStableFunc(cells, func(a, b cell) int { return cmp.Compare(a.of.ones()[a.number], b.of.ones()[b.number]) })
	var founders []*signature
	family := make([]int, len(cells))
	for _, c := range cells {
		own, recent := &signatures[c.order], max(0, len(founders)-recentFamilies)
		if at := slices.IndexFunc(founders[recent:], own.resembles); at >= 0 {
			family[c.order] = recent + at
		} else {
			family[c.order], founders = len(founders), append(founders, own)
		}
	}
	slices.SortStableFunc(cells, func(a, b cell) int { return family[a.order] - family[b.order] })
	return nil
}
