package sketch

// A Union estimates the distinct keys of several documents together. The zero value holds none.
//
// The least key of each bin is a fair sample of the union, so the documents' sizes divided by how many of them
// hold such a key on average is its size. That is exact for unrelated documents, and for equal ones.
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
func (u *Union) Multiplicity() float64 {
	var holders, bins uint64
	for _, n := range u.holders {
		holders, bins = holders+uint64(n), bins+uint64(min(n, 1))
	}
	return float64(max(holders, 1)) / float64(max(bins, 1))
}

// Keys returns the estimate.
func (u *Union) Keys() uint64 { return max(u.largest, uint64(float64(u.sum)/u.Multiplicity())) }
