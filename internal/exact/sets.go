package exact

import "math/bits"

// A set is written as the steps from one toggle to the next, starting before cell 0, and then a zero.
// A step below longStep takes one byte, and any other two.
const (
	longStep = 224
	// MaxCells is the most documents that an exact block can have.
	MaxCells = (256-longStep)<<8 - 1
)

// appendSet appends the set whose toggles are the bits of a bitmap.
func appendSet(dst []byte, toggles bitmap) []byte {
	last := -1
	for i, word := range toggles {
		for ; word != 0; word &= word - 1 {
			cell := 64*i + bits.TrailingZeros64(word)
			if step := cell - last; step < longStep {
				dst = append(dst, byte(step))
			} else {
				dst = append(dst, byte(longStep+step>>8), byte(step))
			}
			last = cell
		}
	}
	return append(dst, 0)
}

// nextStep returns the step at an offset of the sets, and the offset after it. The sets end with two zeros,
// so that a reader which stops at a step of 0 stays within them.
func nextStep(sets []byte, at int) (step, next int) {
	if step = int(sets[at]); step < longStep {
		return step, at + 1
	}
	return (step-longStep)<<8 | int(sets[at+1]), at + 2
}

// addSet adds weight to the counts of a set's cells, which are kept as differences. It reports whether the set is sound.
func addSet(differences []uint32, sets []byte, at int, weight uint32) bool {
	for cell := -1; ; weight = -weight {
		var step int
		if step, at = nextStep(sets, at); step == 0 {
			return true
		}
		if cell += step; uint(cell) >= uint(len(differences)) {
			return false
		}
		differences[cell] += weight
	}
}

// inSet reports whether a set has a cell.
func inSet(sets []byte, at, cell int) bool {
	for toggle, inside := -1, false; ; inside = !inside {
		var step int
		step, at = nextStep(sets, at)
		if toggle += step; step == 0 || toggle > cell {
			return inside
		}
	}
}
