package sketch

import "math"

// A Union estimates the distinct keys of several documents together. The zero value holds none.
type Union struct {
	least, holders [Bins]uint32
	sum, largest   uint64
}

// Add takes a document in.
func (u *Union) Add(s *Sketch) {
	u.sum, u.largest = u.sum+s.Keys, max(u.largest, s.Keys)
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
// The least key of each bin is a fair sample of the union, so one is the documents' sizes divided by how many of
// them hold such a key on average. It is exact for unrelated documents and for equal ones, but poor for a large
// family. The other comes from how small the least keys are, and is always off by about an eighth.
func (u *Union) KeysPlus(errors float64) uint64 {
	var used, holders, squares, least float64
	for bin, n := range u.holders {
		if n == 0 {
			least++
			continue
		}
		used, holders, squares = used+1, holders+float64(n), squares+float64(n)*float64(n)
		least += float64(math.Float32frombits(u.least[bin])) / (1 << 64)
	}
	if used == 0 {
		return 0
	}
	byHolders, byLeast := float64(u.sum)*used/holders, Bins*used/least
	variance := squares*used/(holders*holders) - 1 // of the first, as a multiple of the second's
	margin := 1 + errors*math.Sqrt(max(0, variance)/(1+variance)/used)
	return min(u.sum, max(u.largest, uint64(margin*(byHolders+variance*byLeast)/(1+variance))))
}
