package sketch

import "math/bits"

// A Detail tells close relatives apart, whose signatures are mostly the same. It has two bits of the least hash of
// each fine bin. Where two documents have different least keys, those differ three times in four.
type Detail struct{ Low, High [1 << fineBits / 64]uint64 }

// DetailSize is the bytes of a Detail.
const DetailSize = 2 << fineBits / 8

// Distance returns the number of bins in which two details differ.
func (d *Detail) Distance(other *Detail) int {
	distance := 0
	for i := range d.Low {
		distance += bits.OnesCount64(d.Low[i] ^ other.Low[i] | (d.High[i] ^ other.High[i]))
	}
	return distance
}

func (s *Sketcher) detail() *Detail {
	d := new(Detail)
	for i := range d.Low {
		var low, high uint64
		for _, least := range s.bins[64*i:][:64] {
			low, high = low<<1|least>>fineBits&1, high<<1|least>>(fineBits+1)&1 // the bits below pick the bin
		}
		d.Low[i], d.High[i] = low, high
	}
	return d
}
