package search

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestNeededIsTheExactCeiling(t *testing.T) {
	const million = 1_000_000
	random := rand.New(rand.NewPCG(1, 1))
	for range 200_000 {
		// Round totals make the product a whole number, where rounding shows.
		millionths, total := random.Int64N(million+1), 1+random.Int64N(math.MaxInt32>>random.IntN(31))
		if random.IntN(2) == 0 {
			total = million * (1 + total%2000)
		}
		if got, want := needed(float64(millionths)/million, int(total)), (millionths*total+million-1)/million; int64(got) != want {
			t.Fatalf("%d millionths of %d terms: got %d, want %d", millionths, total, got, want)
		}
		if share := random.Int64N(total + 1); needed(float64(share)/float64(total), int(total)) != int(share) {
			t.Fatalf("%d of %d terms do not reach their own share", share, total)
		}
	}
	if got := needed(1e-300, 100); got != 1 {
		t.Errorf("the least threshold needs %d terms, want 1", got)
	}
}

func TestFindCountsEveryRepeatedKey(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	var finder repeatFinder
	for range 500 {
		keys, counts := make([]uint64, 1+random.IntN(1<<random.IntN(13))), map[uint64]int{}
		choices := uint64(1) << random.IntN(24)
		for i := range keys {
			keys[i] = random.Uint64N(choices)
			counts[keys[i]]++
		}
		slight := random.IntN(4)
		var want []int
		for _, n := range counts {
			if n > 1 && len(keys)-len(counts) > slight {
				want = append(want, n)
			}
		}
		got := finder.find(keys, slight)
		slices.Sort(got)
		if slices.Sort(want); !slices.Equal(got, want) {
			t.Fatalf("%d keys of %d: got %v, want %v", len(keys), choices, got, want)
		}
	}
}
