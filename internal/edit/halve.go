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

// fold sets dst to the bytes from offset on of what the steps make of source.
func (w *worker) fold(dst []byte, source *block, steps []halving, offset uint64) error {
	if len(steps) == 0 {
		return source.read(dst, offset)
	}
	earlier, step := steps[:len(steps)-1], steps[len(steps)-1]
	for len(dst) > 0 {
		rows := min(max(1, tileBits/step.in), 8*uint64(len(dst))/step.out)
		tile := w.tile(len(earlier), rows*step.in/8)
		if err := w.fold(tile, source, earlier, 8*offset/step.out*step.in/8); err != nil {
			return err
		}
		made := rows * step.out / 8
		w.halve(dst[:made], tile, step, rows)
		dst, offset = dst[made:], offset+made
	}
	return nil
}

func (w *worker) halve(dst, src []byte, step halving, rows uint64) {
	// Below this many bits, a kernel's call costs more than its work.
	const kernelBits = 512
	switch {
	case step.in <= 64:
		halveWithinWords(dst, words(src), step)
	case step.half < kernelBits || step.half%8 != 0:
		halveByWords(words(dst), words(src), step)
	default:
		for row := range rows {
			to, from := dst[row*step.out/8:][:step.out/8], src[row*step.in/8:]
			w.kernels.Or(to[:step.half/8], from, from[step.half/8:])
			clear(to[step.half/8:])
		}
	}
}

// halveByWords makes the first word of every row, then the second, and so on.
func halveByWords(dst, src []uint64, step halving) {
	in, out, shift := int(step.in/64), int(step.out/64), step.half%64
	for word := range out {
		keep := uint64(1)<<(step.half-min(step.half, 64*uint64(word))) - 1
		// What would come from past the row's end is not kept, so any word will do for it.
		low := min(word+int(step.half/64), in-1)
		high := min(low+1, in-1)
		for to, from := word, 0; to < len(dst); to, from = to+out, from+in {
			dst[to] = (src[from+word] | src[from+low]>>shift | src[from+high]<<1<<(63-shift)) & keep
		}
	}
}

// halveWithinWords folds all the rows of a word at once, and then closes the gaps between them by doubling.
func halveWithinWords(dst []byte, src []uint64, step halving) {
	keep := repeat(step.half, step.in)
	var masks [5]uint64
	for i := range masks {
		masks[i] = repeat(2<<i, 4<<i)
	}
	first := bits.TrailingZeros64(step.out)
	for i, word := range src {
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
