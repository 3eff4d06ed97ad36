package edit

import (
	"encoding/binary"
	"math/bits"

	"github.com/rambo/rambo/format"
)

// A halving turns rows of in bits into rows of out bits, by ORing bits half to 2*half-1 onto the first half.
// That folds the cells; with two rows seen as one of twice the width, it folds the height as well.
type halving struct{ in, out, half uint64 }

// halvings returns the steps that fold a block.
func halvings(b format.Block, cellFolds, heightFolds uint8) []halving {
	var steps []halving
	for range heightFolds {
		steps = append(steps, halving{in: 2 * b.RowBits(), out: b.RowBits(), half: b.RowBits()})
	}
	for range cellFolds {
		in := b.RowBits()
		b.Cells = (b.Cells + 1) / 2
		steps = append(steps, halving{in: in, out: b.RowBits(), half: uint64(b.Cells)})
	}
	return steps
}

// fold sets dst to the bytes from offset on of what the steps make of src. Past its end, src reads as zeros.
func (w *worker) fold(dst, src []byte, steps []halving, offset uint64) {
	if len(steps) == 0 {
		clear(dst[copy(dst, src[min(offset, uint64(len(src))):]):])
		return
	}
	for len(w.tiles) < len(steps) {
		w.tiles = append(w.tiles, nil)
	}
	earlier, step := steps[:len(steps)-1], steps[len(steps)-1]
	for len(dst) > 0 {
		rows := min(max(1, tileBits/step.in), 8*uint64(len(dst))/step.out)
		from, size := 8*offset/step.out*step.in/8, rows*step.in/8
		var tile []byte
		if len(earlier) == 0 && from+size <= uint64(len(src)) {
			tile = src[from:][:size]
		} else {
			tile = resize(&w.tiles[len(earlier)], size)
			w.fold(tile, src, earlier, from)
		}
		made := rows * step.out / 8
		w.halve(dst[:made], tile, step, rows)
		dst, offset = dst[made:], offset+made
	}
}

func (w *worker) halve(dst, src []byte, step halving, rows uint64) {
	// Below this many bits, a kernel's call costs more than its work.
	const kernelBits = 256
	if step.in <= 64 {
		halveWithinWords(dst, src, step)
		return
	}
	clear(dst)
	if step.half >= kernelBits && step.half%8 == 0 {
		for row := range rows {
			from := src[row*step.in/8:]
			w.kernels.Or(dst[row*step.out/8:][:step.half/8], from, from[step.half/8:])
		}
		return
	}
	orColumns(columns{dst, step.out, 0}, columns{src, step.in, 0}, step.half, rows)
	orColumns(columns{dst, step.out, 0}, columns{src, step.in, step.half}, step.half, rows)
}

// halveWithinWords folds all the rows of a word at once, and then closes the gaps between them by doubling.
func halveWithinWords(dst, src []byte, step halving) {
	keep := repeat(step.half, step.in)
	var masks [5]uint64
	for i := range masks {
		masks[i] = repeat(2<<i, 4<<i)
	}
	first := bits.TrailingZeros64(step.out)
	for i := range len(src) / 8 {
		word := binary.LittleEndian.Uint64(src[8*i:])
		word = (word | word>>(step.half%64)) & keep
		for level := first; level < len(masks); level++ {
			word = (word | word>>(1<<level%64)) & masks[level]
		}
		binary.LittleEndian.PutUint32(dst[4*i:], uint32(word))
	}
}

// repeat returns a word with the low ones bits of every period set.
func repeat(ones, period uint64) uint64 {
	word := uint64(1)<<ones - 1
	for ; period < 64; period *= 2 {
		word |= word << period
	}
	return word
}
