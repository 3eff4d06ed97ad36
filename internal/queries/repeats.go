package queries

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cespare/xxhash/v2"
	"github.com/dustin/go-humanize/english"
)

const (
	// mostRemembered is above the size of gene databases, where repeats mislead, and keeps the table within 2 MiB.
	mostRemembered = 1 << 17
	mostExamples   = 10
)

// repeats finds names that come twice, in bounded memory: each is compared with the first mostRemembered names and
// with the one before it. The zero value is ready.
type repeats struct {
	table    []uint64 // of hashes, with linear probing; 0 marks a free place
	used     int
	last     uint64
	count    int
	examples []string
}

// note takes the next name.
func (r *repeats) note(name []byte) {
	if 2*r.used >= len(r.table) && r.used < mostRemembered {
		r.grow()
	}
	hash := max(xxhash.Sum64(name), 1)
	switch place := r.find(hash); {
	case *place == hash || r.last == hash:
		if r.count++; len(r.examples) < mostExamples && !slices.Contains(r.examples, string(name)) {
			r.examples = append(r.examples, string(name))
		}
	case r.used < mostRemembered:
		*place = hash
		r.used++
	}
	r.last = hash
}

// find returns the place that holds a hash, or else the one that should.
func (r *repeats) find(hash uint64) *uint64 {
	for i := hash; ; i++ {
		if place := &r.table[i&uint64(len(r.table)-1)]; *place == hash || *place == 0 {
			return place
		}
	}
}

func (r *repeats) grow() {
	old := r.table
	r.table = make([]uint64, max(16, 2*len(old)))
	for _, hash := range old {
		if hash != 0 {
			*r.find(hash) = hash
		}
	}
}

// warning describes the repeats so far.
func (r *repeats) warning() string {
	examples := strings.Join(r.examples, ", ")
	if len(r.examples) == mostExamples && r.count > mostExamples {
		examples += ", ..."
	}
	return fmt.Sprintf("%s the name of an earlier one, so their answers look alike (a name is a header's first word): %s",
		english.Plural(r.count, "query has", "queries have"), examples)
}
