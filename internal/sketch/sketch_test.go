package sketch

import (
	"math"
	"testing"

	"github.com/rambo/rambo/simd"
)

// of sketches the keys from..to-1, each given twice, and the others.
func of(from, to uint64, others ...uint64) *Sketch {
	kernels, _ := simd.Named("generic")
	s := Sketcher{Kernels: kernels}
	for key := from; key < to; key++ {
		s.Add([]uint64{key, key})
	}
	s.Add(others)
	sketch := s.Finish()
	return &sketch
}

func TestKeysCountsDistinctKeys(t *testing.T) {
	for _, n := range []uint64{0, 1, 7, 300, 5000, 1_000_000} {
		if got := of(0, n).Keys; math.Abs(float64(got)-float64(n)) > 0.05*float64(n) {
			t.Errorf("%d keys are counted as %d", n, got)
		}
	}
}

func TestSharedAndUnion(t *testing.T) {
	const n = 100_000
	for _, test := range []struct {
		from        uint64
		least, most int
	}{{0, 64, 64}, {n / 2, 12, 32}, {n, 0, 0}} {
		a, b := of(0, n), of(test.from, test.from+n)
		if shared := a.Shared(b); shared < test.least || shared > test.most {
			t.Errorf("%+v: %d bins are shared", test, shared)
		}
		var u Union
		u.Add(a)
		u.Add(b)
		if ratio := float64(u.Keys()) / float64(test.from+n); math.Abs(ratio-1) > 0.12 {
			t.Errorf("%+v: the union is estimated at %d", test, u.Keys())
		}
	}
	if shared := of(0, 0).Shared(of(0, 0)); shared != 0 {
		t.Errorf("empty documents share %d bins", shared)
	}
}

// The planner merges documents whose signatures agree, so those must not pass for equal.
func TestUnionOfRelativesWithOneSignature(t *testing.T) {
	const shared, own, members = 5000, 50, 100
	var u Union
	ancestor := of(0, shared)
	for next, added := uint64(shared), 0; added < members; {
		keys := make([]uint64, own)
		for i := range keys {
			keys[i], next = next, next+1
		}
		if s := of(0, shared, keys...); s.Shared(ancestor) == Bins {
			u.Add(s)
			added++
		}
	}
	if ratio := float64(u.Keys()) / (shared + members*own); math.Abs(ratio-1) > 0.12 {
		t.Errorf("the union is estimated at %.2f times its keys", ratio)
	}
}
