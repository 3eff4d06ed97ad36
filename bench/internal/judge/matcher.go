package judge

import "github.com/rambo/rambo/bench/internal/workload"

// A matcher counts the k-mers that each query shares with one document after another.
type matcher struct {
	// The queries' k-mers are numbered as they come, so those that follow each other in a document mostly do here.
	distinct []holders
	numbers  map[uint64]int32
	wanted   sieve
	kmers    []uint64
}

// holders lists the queries that hold a k-mer, once for each position.
type holders struct {
	kmer    uint64
	queries []*query
	lastDoc int
}

type query struct {
	set, total int
	name       string
	// The k-mers that it shares with the last document that had any.
	matched, lastDoc int
}

func (m *matcher) add(set int, name string, seq []byte) {
	m.kmers = appendKmers(m.kmers[:0], seq)
	q := &query{set: set, total: len(m.kmers), name: name, lastDoc: -1}
	for _, kmer := range m.kmers {
		number, known := m.numbers[kmer]
		if !known {
			number = int32(len(m.distinct))
			m.numbers[kmer], m.distinct = number, append(m.distinct, holders{kmer: kmer, lastDoc: -1})
			m.wanted.add(kmer)
		}
		m.distinct[number].queries = append(m.distinct[number].queries, q)
	}
}

// find returns a k-mer's number, and looks beside another first.
func (m *matcher) find(kmer uint64, near int32) (int32, bool) {
	for _, number := range [...]int32{near + 1, near - 1} {
		if number >= 0 && int(number) < len(m.distinct) && m.distinct[number].kmer == kmer {
			return number, true
		}
	}
	number, known := m.numbers[kmer]
	return number, known
}

// match returns the queries that share a k-mer with a document.
func (m *matcher) match(doc int, text []byte) (touched []*query) {
	m.kmers = m.kmers[:0]
	for _, seq := range workload.Records(text) {
		m.kmers = appendKmers(m.kmers, seq)
	}
	var number int32
	for _, kmer := range m.wanted.keep(m.kmers) {
		var known bool
		if number, known = m.find(kmer, number); !known || m.distinct[number].lastDoc == doc {
			continue
		}
		m.distinct[number].lastDoc = doc
		for _, q := range m.distinct[number].queries {
			if q.lastDoc != doc {
				q.matched, q.lastDoc, touched = 0, doc, append(touched, q)
			}
			q.matched++
		}
	}
	return touched
}
