package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/rambo/rambo/bench/internal/process"
	"github.com/rambo/rambo/bench/internal/results"
	"github.com/rambo/rambo/bench/internal/tool"
)

const notMeasured = "–"

// label sets flags apart from the names of peers and from plain words.
func label(x results.Index) string {
	switch {
	case x.Tool == tool.Default:
		return "**rambo**"
	case strings.HasPrefix(x.Tool, "--"):
		return "`" + x.Tool + "`"
	}
	return x.Tool
}

// marks returns * if any of the times is CPU time on a busy machine, and † if any is from the start of a set.
func marks(searches ...results.Search) (all string) {
	if slices.ContainsFunc(searches, func(s results.Search) bool { return s.Usage.Busy }) {
		all += `\*`
	}
	if slices.ContainsFunc(searches, func(s results.Search) bool { return s.Startup > 0 }) {
		all += "†"
	}
	return all
}

// micros shows the time a query.
func micros(s results.Search) string {
	if s.Usage.Wall == 0 {
		return notMeasured
	}
	return num(1e6*s.Each()) + marks(s)
}

// times shows how many times as long as the second search the first takes.
func times(a, b results.Search) string {
	if a.Usage.Wall == 0 || b.Usage.Wall == 0 {
		return notMeasured
	}
	return factor(results.TimeRatio(a, b)) + marks(a, b)
}

// wall shows a wall time, unless a busy machine has spoilt it.
func wall(u process.Usage, scale float64) string {
	if u.Busy {
		return notMeasured
	}
	return num(scale * u.Wall)
}

func precision(s results.Search) string { return share(s.Score.True, s.Score.Precision()) }

// trueCounts shows the share of the true hits whose count of matched k-mers is the true one.
func trueCounts(s results.Search) string {
	return share(s.Score.Counted, 1-float64(s.Score.TooLow+s.Score.TooHigh)/float64(s.Score.Counted))
}

// share rounds down, so that only a perfect score shows as 1.
func share(of int, x float64) string {
	switch {
	case of == 0:
		return notMeasured
	case x == 1:
		return "1"
	case x < 0.01:
		return fmt.Sprintf("%.5f", x)
	}
	return fmt.Sprintf("%.3f", math.Floor(1000*x)/1000)
}

// num shows three significant digits, or a whole number.
func num(x float64) string {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return notMeasured
	}
	if x < 99.95 {
		return fmt.Sprintf("%.3g", x)
	}
	digits := fmt.Sprintf("%.0f", x)
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

func count(n int) string { return num(float64(n)) }

func mb(bytes int64) string { return num(float64(bytes) / 1e6) }

func factor(x float64) string {
	if num(x) == notMeasured {
		return notMeasured
	}
	return num(x) + "×"
}

func sizeAgainst(x, base results.Index) string { return factor(x.Size() / base.Size()) }
