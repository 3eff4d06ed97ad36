package sketch

import "math"

// A Union estimates the distinct keys of several documents together. The zero value holds none.
type Union struct {
	least, holders [Bins]uint32
	sum, largest   uint64
	magnitudes     Magnitudes
	roughSum       uint64
}

// Add takes a document in.
func (u *Union) Add(s *Sketch) {
	u.sum, u.largest = u.sum+s.Keys, max(u.largest, s.Keys)
	u.magnitudes.add(&s.Magnitudes)
	u.roughSum += s.RoughKeys
	for bin, least := range s.Signature {
		switch {
		case least == Empty:
		case least < u.least[bin] || u.holders[bin] == 0:
			u.least[bin], u.holders[bin] = least, 1
		case least == u.least[bin]:
			u.holders[bin]++
		}
	}
}

// Multiplicity returns how many of the documents hold a key of the union, on average.
func (u *Union) Multiplicity() float64 { return max(1, float64(u.sum)/float64(max(1, u.Keys()))) }

// Keys returns the estimate.
func (u *Union) Keys() uint64 { return u.KeysPlus(0) }

// KeysPlus returns the estimate, raised by that many of its standard errors. It blends two by their variances.
//
// The least key of each bin is a sample of the union, so one is the documents' sizes divided by how many of them
// hold such a key on average. It is exact for unrelated documents. For a family it is poor, and far too low if the
// documents were picked for their like signatures. The other comes from the magnitudes, and is scaled by how far
// those are off for the documents themselves, since relatives err alike.
func (u *Union) KeysPlus(errors float64) uint64 {
	var used, holders, squares float64
	for _, n := range u.holders {
		if n > 0 {
			used, holders, squares = used+1, holders+float64(n), squares+float64(n)*float64(n)
		}
	}
	if used == 0 {
		return 0
	}
	keys := float64(u.sum) * used / holders
	// The variance of the first, as a multiple of the second's. Its spread may be hidden, but not its mean.
	variance := (squares*used/(holders*holders) - 1 + holders/used - 1) * magnitudeBins / used
	if variance > 0 && u.roughSum > 0 {
		byMagnitudes := u.magnitudes.keys() * float64(u.sum) / float64(u.roughSum)
		margin := 1 + errors*math.Sqrt(variance/(1+variance)/magnitudeBins)
		keys = margin * (keys + variance*byMagnitudes) / (1 + variance)
	}
	return min(u.sum, max(u.largest, uint64(keys)))
}
