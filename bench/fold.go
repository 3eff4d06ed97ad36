package main

import (
	"fmt"

	"github.com/rambo/rambo/bench/internal/process"
)

// folding folds an index in place three times.
type folding struct {
	Series []foldSeries `json:"series"`
}

type foldSeries struct {
	Workload string        `json:"workload"`
	Copy     process.Usage `json:"copy"` // of the unfolded file
	Sync     process.Usage `json:"sync"` // of that copy
	// The index as built, and then after each fold. A fold's usage stands in place of the build's.
	Outcomes []outcome `json:"outcomes"`
}

func (m *folding) measure(l *lab) {
	for _, trial := range []struct {
		workload string
		tool     tool
	}{{"genomes", l.auto()}, {"strains", l.auto()}, {"genomes", l.layout("rambo")}} {
		c := l.reference(trial.workload)
		x, series := l.kept(trial.tool, c), foldSeries{Workload: trial.workload}
		copied := l.scratch(trial.workload + trial.tool.name)
		warm(x.path)
		series.Copy = l.run(command("cp", "--reflink=never", x.path, copied))
		series.Sync = l.run(command("sync", copied))
		x.path, x.tool = copied, cached(x.tool)
		fold := l.ctl("fold", x.path, "--force")
		fold.WatchAnon = true
		for folds := range 4 {
			if folds > 0 {
				x.Build, x.Bytes = l.run(fold), sizeOf(x.path)
			}
			x.Tool = fmt.Sprintf("%s, %d-fold", trial.tool.name, 1<<folds)
			series.Outcomes = append(series.Outcomes, l.evaluate(x, c, "reads", "genes"))
		}
		m.Series = append(m.Series, series)
	}
}

func (m *folding) report(p *page) {
	for _, series := range m.Series {
		for folds, o := range series.Outcomes {
			reads, genes, took := o.Searches["reads"], o.Searches["genes"], ""
			if folds > 0 {
				took = num(o.Build.Wall)
			}
			p.row("fold", "Workload|Index|MB|Fold, s|Read, µs|Gene, µs|Precision: reads|genes|Missed",
				series.Workload, o.Tool, mb(o.Bytes), took, reads.micros(), genes.micros(), precision(reads.Precision), precision(genes.Precision), count(o.missed()))
		}
		first, what := series.Outcomes[1], series.Workload+", "+series.Outcomes[1].Tool
		p.row("copies", "File|`cp`, s|then `sync`, s", series.Workload+", "+series.Outcomes[0].Tool, num(series.Copy.Wall), num(series.Sync.Wall))
		p.atLeast("changes", what+": speed against `cp` and `sync`", series.Copy.Then(series.Sync).Wall/first.Build.Wall, 0.5, "×")
		p.atMost("changes", what+": memory other than mapped files", float64(first.Build.AnonBytes)/1e6, 256, " MB")
	}
}
