package report

import (
	"slices"

	"github.com/rambo/rambo/bench/internal/results"
	"github.com/rambo/rambo/bench/internal/tool"
	"github.com/rambo/rambo/bench/internal/workload"
)

func readSets(p *page) {
	step := p.results[results.ReadSets]
	if groups := step.ByWorkload(); len(groups) == 2 {
		assemblies, reads := groups[0].Indexes, groups[1].Indexes
		const columns = "Index|Assemblies, MB|Reads, MB|Reads with `--min-count 3`, MB"
		p.row("read-sets", step.Run, columns, label(assemblies[0]), mb(assemblies[0].Bytes), mb(reads[1].Bytes), mb(reads[0].Bytes))
		p.row("read-sets", step.Run, columns, label(assemblies[1]), mb(assemblies[1].Bytes), mb(reads[2].Bytes), mb(reads[3].Bytes))
	}
}

// changes shows each index against a single build of the same documents.
func changes(p *page) {
	for _, name := range []string{results.Shards, results.Adds, results.BloomShards, results.BloomAdds} {
		step := p.results[name]
		if len(step.Indexes) == 0 {
			continue
		}
		single := step.Indexes[0]
		what := single.Workload
		if single.Tool != tool.Default {
			what += ", " + label(single)
		}
		for i, x := range step.Indexes[1:] {
			reads := x.Searches[workload.Reads]
			p.row("changes", step.Run, "Workload|Made by|Size|CPU time|Time for a read|Its precision", heading(i, what), x.Tool,
				sizeAgainst(x, single), factor(x.Build.CPU/single.Build.CPU), times(reads, single.Searches[workload.Reads]), precision(reads))
		}
	}
}

// folds has a row for each index and its three folds.
func folds(p *page) {
	step := p.results[results.Fold]
	for series := range slices.Chunk(step.Indexes, 4) {
		cells := []string{series[0].Workload + ", " + label(series[0])}
		for _, x := range series[1:] {
			cells = append(cells, precision(x.Searches[workload.Reads]))
		}
		p.row("folds", step.Run, "Index|Precision for reads at half the size|a quarter|an eighth", cells...)
	}
}

func builds(p *page) {
	add := func(name string, from int) {
		step := p.results[name]
		for _, x := range step.Indexes[min(from, len(step.Indexes)):] {
			p.row("builds", step.Run, "Documents|Built with|MB|Build, s|CPU, s|Peak MB",
				x.Workload, label(x), mb(x.Bytes), wall(x.Build, 1), num(x.Build.CPU), mb(x.Build.PeakBytes))
		}
	}
	add(results.Tenfold, 1)
	add(results.TenfoldGenomes, 1)
	add(results.Counts, 0)
	add(results.Oversize, 0)
}

func streams(p *page) {
	step := p.results[results.Streams]
	for _, x := range step.Indexes {
		few, many := x.Searches[workload.Reads], x.Searches[results.RepeatedReads]
		p.row("streams", step.Run, "Queries|"+count(few.Queries)+" reads|"+count(many.Queries)+" reads|One genome of 5 Mbp", "Peak MB, less mapped files",
			mb(few.Usage.AnonBytes), mb(many.Usage.AnonBytes), mb(x.Searches[results.OneRecord].Usage.AnonBytes))
	}
}

func cold(p *page) {
	step, uncached := p.results[results.Cold], results.Variant(workload.Reads, results.Uncached)
	for _, x := range step.Indexes {
		s := x.Searches[uncached]
		p.row(results.Cold, step.Run, "Index|A read, ms|Its pages from disk", label(x), wall(s.Usage, 1e3/float64(s.Queries)), num(s.PagesRead()/float64(s.Queries)))
	}
	for _, group := range p.results[results.Locality].ByWorkload() {
		off, on := group.Indexes[0], group.Indexes[1]
		falseHits := func(x results.Index) float64 { return float64(x.Searches[workload.Reads].Score.False) }
		p.row(results.Locality, group.Run, "Workload|Pages from disk|Build CPU|False hits of reads", on.Workload,
			factor(on.Searches[uncached].PagesRead()/off.Searches[uncached].PagesRead()), factor(on.Build.CPU/off.Build.CPU), factor(falseHits(on)/falseHits(off)))
	}
}

func serve(p *page) {
	step := p.results[results.Serve]
	s := step.Serving
	if s == nil {
		return
	}
	walls := []string{num(1e3 * s.Median), num(1e3 * s.P99), num(s.PerSecond), factor(s.BatchServed / s.BatchCommand)}
	if s.Busy {
		walls = slices.Repeat([]string{notMeasured}, len(walls))
	}
	p.row("serving", step.Run, "One client: median, ms|99th percentile|64 clients: requests a second|A batch's time against `query`|Server CPU a request, µs|Its memory, MB",
		append(walls, num(1e6*s.ServerCPU), mb(s.LateMemory))...)
}
