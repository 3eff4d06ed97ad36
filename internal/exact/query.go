package exact

// A Query is a sequence, prepared once for all the blocks that it visits. The zero value is empty.
type Query struct {
	Total int // its k-mers

	letters    letters // at the positions that they have in the clean stream
	runs       []run
	minimizers []anchor // of each k-mer, run after run
}

// A run is at least k valid letters.
type run struct{ start, end int }

// Runs returns how many runs of valid letters its k-mers lie in.
func (q *Query) Runs() int { return len(q.runs) }

// Set makes q the query of a clean stream of fewer than 2^32 bytes.
func (q *Query) Set(clean []byte, k int) {
	m := minimizerLength(k)
	q.letters.truncate(0)
	q.runs, q.minimizers = q.runs[:0], q.minimizers[:0]
	for start := 0; len(clean)-start >= k; start = q.letters.length {
		end := start + q.letters.appendRun(clean[start:])
		if end-start >= k {
			before := len(q.minimizers)
			q.minimizers = appendAnchors(q.minimizers, &q.letters, start, end, m)
			q.minimizers = q.minimizers[:before+len(slideMinimum(q.minimizers[before:], k-m+1))]
			q.runs = append(q.runs, run{start, end})
		}
		q.letters.reserve(1)
		q.letters.put(0, 1) // in place of the letter that ended the run
	}
	q.Total = len(q.minimizers)
}
