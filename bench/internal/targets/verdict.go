// Package targets compares the results with the project's targets for size, precision and speed.
package targets

import (
	"fmt"
	"io"
	"math"
	"strings"
	"text/tabwriter"

	"github.com/rambo/rambo/bench/internal/process"
	"github.com/rambo/rambo/bench/internal/results"
)

// A Verdict is a measured figure beside its bound.
type Verdict struct {
	Step, What      string
	Commit          string
	Measured, Bound float64
	AtLeast         bool
}

// Met says whether the figure is within its bound. One that could not be worked out, as for want of a peer, is not.
func (v Verdict) Met() bool {
	if v.AtLeast {
		return v.Measured >= v.Bound
	}
	return v.Measured <= v.Bound
}

// A sheet gathers the verdicts on one step.
type sheet struct {
	results.Step
	all      results.Results
	name     string
	verdicts []Verdict
}

func (s *sheet) atMost(what string, measured, bound float64) {
	s.verdicts = append(s.verdicts, Verdict{s.name, what, s.Run.Commit, measured, bound, false})
}

func (s *sheet) atLeast(what string, measured, bound float64) {
	s.verdicts = append(s.verdicts, Verdict{s.name, what, s.Run.Commit, measured, bound, true})
}

// slower bounds how many times as long as the second search the first takes for a query.
func (s *sheet) slower(what string, a, b results.Search, bound float64) {
	s.atMost(what+byCPU(a.Usage, b.Usage), results.TimeRatio(a, b), bound)
}

// faster bounds how many times as fast as the second search the first is.
func (s *sheet) faster(what string, a, b results.Search, bound float64) {
	s.atLeast(what+byCPU(a.Usage, b.Usage), results.TimeRatio(b, a), bound)
}

func (s *sheet) slowerBuild(what string, a, b results.Index, bound float64) {
	s.slower(what, a.Built(), b.Built(), bound)
}

func (s *sheet) larger(what string, a, b results.Index, bound float64) {
	s.atMost(what, a.Size()/b.Size(), bound)
}

func byCPU(a, b process.Usage) string {
	if a.Busy || b.Busy {
		return " (by CPU time)"
	}
	return ""
}

// Judge returns the verdicts on the steps that have results, and the names of those that have targets and none.
func Judge(r results.Results) (o Outcome) {
	for _, t := range all {
		step, ok := r[t.step]
		if !ok {
			o.Unmeasured = append(o.Unmeasured, t.step)
			continue
		}
		s := sheet{Step: step, all: r, name: t.step}
		t.judge(&s)
		o.Verdicts = append(o.Verdicts, s.verdicts...)
	}
	return o
}

// An Outcome is how the results stand to the targets.
type Outcome struct {
	Verdicts   []Verdict
	Unmeasured []string
}

// Print writes a line for each verdict, and their sum.
func Print(w io.Writer, o Outcome) error {
	table, met := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0), 0
	for _, v := range o.Verdicts {
		word, sign := "MISSED", "≤"
		if v.Met() {
			word, met = "met", met+1
		} else if math.IsNaN(v.Measured) {
			word = "NOT MEASURED"
		}
		if v.AtLeast {
			sign = "≥"
		}
		fmt.Fprintf(table, "%s\t%s\t%s\t%.4g\t%s %.4g\t%s\n", word, v.Step, v.What, v.Measured, sign, v.Bound, v.Commit)
	}
	fmt.Fprintf(table, "%d of %d targets are met.\n", met, len(o.Verdicts))
	if len(o.Unmeasured) > 0 {
		fmt.Fprintf(table, "These steps have targets and no results: %s.\n", strings.Join(o.Unmeasured, ", "))
	}
	return table.Flush()
}
