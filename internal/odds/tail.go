package odds

import (
	"math"

	"github.com/rambo/rambo/format"
)

// tail returns the chance that at least least of total neighbouring unrelated terms match a cell of that fill.
//
// With overlapping hashes, chance matches come in clumps: the term after a match needs only one more set bit.
// The terms are taken for a two-state Markov chain, which reaches least matches if it starts more clumps than
// it ends on the way. Both numbers are binomial. For independent hashes this is the binomial tail exactly.
func tail(s format.Scheme, fill float64, total, least int) float64 {
	match := Cell(s, fill)
	switch {
	case least <= 0 || match >= 1:
		return 1
	case match <= 0:
		return 0
	}
	again := match
	if s.Hashing == format.Overlapping {
		again = fill
	}
	misses := float64(total - least)
	start := (misses*match*(1-again)/(1-match) + match) / (misses + 1)
	return exceeds(binomial{misses + 1, start}, binomial{float64(least - 1), 1 - again})
}

type binomial struct{ trials, p float64 }

// logNone is the logarithm of the chance of no success, and logStep what it grows by from n successes to n+1.
func (b binomial) logNone() float64 {
	if b.trials == 0 {
		return 0
	}
	return b.trials * math.Log1p(-min(b.p, 1-1e-15))
}

func (b binomial) logStep(n float64) float64 {
	return math.Log(max(0, b.trials-n) / (n + 1) * b.p / max(1-b.p, 1e-15))
}

// exceeds returns the chance that a draw of a is above one of b.
func exceeds(a, b binomial) float64 {
	const negligible = 25 // the terms rise and then fall, and the sum is done once they are this far below it
	logA, logB := a.logNone(), b.logNone()
	logBelow, logSum := logB, math.Inf(-1)
	for n := 0.0; n < a.trials; n++ {
		logA += a.logStep(n)
		term := logA + logBelow
		if logSum = logAdd(logSum, term); term < logSum-negligible {
			break
		}
		logB += b.logStep(n)
		logBelow = logAdd(logBelow, logB)
	}
	return min(1, math.Exp(logSum))
}

func logAdd(a, b float64) float64 {
	return max(a, b) + math.Log1p(math.Exp(-math.Abs(a-b)))
}
