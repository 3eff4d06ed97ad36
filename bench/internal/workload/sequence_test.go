package workload

import (
	"bytes"
	"math"
	"path/filepath"
	"testing"
)

func TestReadSetsHaveTheirDepthAndErrors(t *testing.T) {
	const length, depth, errorRate = 20_000, 30, 0.005
	root := t.TempDir()
	// Every base of a read of this genome is A, or on the other strand T, unless it is wrong.
	assembly, err := Collection{Dir: root}.WriteDocument("plain", Record("contig", bytes.Repeat([]byte("A"), length)))
	if err != nil {
		t.Fatal(err)
	}
	paths, err := Sequence([]string{assembly}, depth, errorRate)(Collection{Dir: filepath.Join(root, "reads")})
	if err != nil {
		t.Fatal(err)
	}
	reads, err := contigs(paths[0])
	if err != nil {
		t.Fatal(err)
	}
	var total, wrong, reversed int
	for _, read := range reads {
		as, ts := bytes.Count(read, []byte("A")), bytes.Count(read, []byte("T"))
		total, wrong = total+len(read), wrong+len(read)-max(as, ts)
		if ts > as {
			reversed++
		}
	}
	if total != depth*length {
		t.Errorf("%d bases, want %d", total, depth*length)
	}
	if rate := float64(wrong) / float64(total); math.Abs(rate/errorRate-1) > 0.1 {
		t.Errorf("%g of the bases are wrong, want %g", rate, errorRate)
	}
	if share := float64(reversed) / float64(len(reads)); math.Abs(share-0.5) > 0.05 {
		t.Errorf("%g of the reads are from the other strand, want half", share)
	}
}
