package sketch

import "math/bits"

// A Detail tells close relatives apart, whose signatures are mostly the same. It has two bits of the least hash of
// each fine bin. Where two documents have different least keys, those differ three times in four.
type Detail struct{ low, high [1 << fineBits / 64]uint64 }

// DetailSize is the bytes of a Detail.
const DetailSize = 2 << fineBits / 8

// Distance returns the number of bins in which two details differ.
func (d *Detail) Distance(other *Detail) int {
	distance := 0
	for i := range d.low {
		distance += bits.OnesCount64(d.low[i] ^ other.low[i] | (d.high[i] ^ other.high[i]))
	}
	return distance
}

func (s *Sketcher) detail() *Detail {
	d := new(Detail)
	for i := range d.low {
		var low, high uint64
		for _, least := range s.bins[64*i:][:64] {
			low, high = low<<1|least>>fineBits&1, high<<1|least>>(fineBits+1)&1 // the bits below pick the bin
		}
		d.low[i], d.high[i] = low, high
	}
	return d
}
