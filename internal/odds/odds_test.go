package odds

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/rambo/rambo/format"
)

func TestRateMultipliesADocumentsCells(t *testing.T) {
	c := &format.Catalog{Parameters: format.Parameters{Scheme: format.Scheme{Hashes: 2}}}
	for _, name := range []string{"a", "b", "c"} {
		c.Documents.Append(name, 1)
	}
	c.Tables = []format.Table{
		{Blocks: []format.Block{{Range: 100, Cells: 1}}, Ones: []uint64{50}},
		{Blocks: []format.Block{{Range: 10, Cells: 2}, {Range: 40, Shift: 1, Cells: 1}}, Ones: []uint64{2, 4, 2}},
	}
	c.Tables[0].Place([]uint32{0, 0, format.NoCell})
	c.Tables[1].Place([]uint32{0, 1, 2})
	for _, test := range []struct{ got, want float64 }{
		{Table(c, 0), 0.25},
		{Table(c, 1), (0.04 + 0.16 + 0.01) / 3},
		{SpreadOf(c, 0).Fill(), 0.5},
		{SpreadOf(c, 1).Tail(1, 1), (0.04 + 0.16 + 0.01) / 3},
		{Rate(c), (0.25*0.04 + 0.25*0.16 + 0.01) / 3},
	} {
		if math.Abs(test.got-test.want) > 1e-12 {
			t.Errorf("got %v, want %v", test.got, test.want)
		}
	}
}

func TestTailAgreesWithASimulation(t *testing.T) {
	const trials = 200_000
	random := rand.New(rand.NewPCG(1, 2))
	for _, test := range []struct {
		hashing      format.Hashing
		hashes       uint8
		fill         float64
		total, least int
	}{
		{format.Independent, 1, 0.3, 1, 1},
		{format.Independent, 1, 0.3, 40, 20},
		{format.Independent, 1, 0.3, 40, 5},
		{format.Overlapping, 8, 0.6, 1, 1},
		{format.Overlapping, 8, 0.6, 4, 4},
		{format.Overlapping, 8, 0.6, 60, 1},
		{format.Overlapping, 8, 0.6, 60, 10},
	} {
		reached := 0
		for range trials {
			ones, matched := 0, 0
			for range test.total + int(test.hashes) - 1 {
				if ones++; random.Float64() >= test.fill {
					ones = 0
				}
				if ones >= int(test.hashes) {
					matched++
				}
			}
			if matched >= test.least {
				reached++
			}
		}
		got := tail(format.Scheme{Hashing: test.hashing, Hashes: test.hashes}, test.fill, test.total, test.least)
		if ratio := got * trials / float64(reached); !(ratio > 0.8 && ratio < 1.25) {
			t.Errorf("%+v: Tail is %g, and the simulation gives %g", test, got, float64(reached)/trials)
		}
	}
}
