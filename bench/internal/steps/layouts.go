package steps

import (
	"github.com/rambo/rambo/bench/internal/lab"
	"github.com/rambo/rambo/bench/internal/tool"
	"github.com/rambo/rambo/bench/internal/workload"
)

// layouts sets the other three layouts, each with its own hash scheme, beside the default one.
func layouts(name string) func(*lab.Lab, *record) error {
	return func(l *lab.Lab, r *record) error {
		ctl := l.Ramboctl
		return surveyLayouts(l, r, name, ctl.BloomOnly(), ctl.Layout("rambo"), ctl.Layout("cobs-classic"), ctl.Layout("cobs-compact"))
	}
}

// hashing completes the matrix of layouts and hash schemes: each layout with the scheme that is not its default.
func hashing(l *lab.Lab, r *record) error {
	tools := []tool.Tool{l.Ramboctl.With("--exact never --hashing independent", "--exact=never", "--hashing=independent")}
	for _, layout := range []string{"rambo", "cobs-classic", "cobs-compact"} {
		tools = append(tools, l.Ramboctl.With("--layout "+layout+" --hashing overlapping", "--layout="+layout, "--hashing=overlapping"))
	}
	return surveyLayouts(l, r, workload.Strains, tools...)
}

func surveyLayouts(l *lab.Lab, r *record, name string, tools ...tool.Tool) error {
	return survey(l, r, name, tools, func(x *lab.Index, c workload.Collection) error {
		if err := l.Evaluate(x, c, workload.Reads); err != nil {
			return err
		}
		if err := l.Check(x, c, fewQueries, workload.Kmers, workload.Genes); err != nil {
			return err
		}
		return agree(l, x, c)
	})
}

// fewQueries is what is scored where an index may report thousands of false hits for each.
const fewQueries = 2000
