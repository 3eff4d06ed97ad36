package report

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/rambo/rambo/bench/internal/results"
	"github.com/rambo/rambo/bench/internal/tool"
	"github.com/rambo/rambo/bench/internal/workload"
)

var (
	generated  = []string{workload.Species, workload.Archive, workload.Strains, workload.Genomes, workload.Many}
	references = append([]string{workload.Gonococci}, generated...)
	bestHit    = results.Variant(workload.Reads, results.BestHit)
)

// distinct returns a comparison's indexes, less the one of Bloom blocks alone where the default is that same file.
func distinct(s results.Step) []results.Index {
	return slices.DeleteFunc(slices.Clone(s.Indexes), func(x results.Index) bool {
		return x.Tool == tool.BloomOnly && x.Bytes == s.Indexes[0].Bytes
	})
}

func comparisons(p *page) {
	const (
		costs   = "Index|MB|Build, s|CPU, s|Peak MB|Read, µs|Best hit, µs|Gene, µs"
		quality = "Precision: k-mers|reads|genes|True counts"
	)
	for _, name := range references {
		step := p.results[name]
		for i, x := range distinct(step) {
			s := x.Searches
			cost := []string{
				label(x), mb(x.Bytes), wall(x.Build, 1), num(x.Build.CPU), mb(x.Build.PeakBytes),
				micros(s[workload.Reads]), micros(s[bestHit]), micros(s[workload.Genes]),
			}
			scores := []string{precision(s[workload.Kmers]), precision(s[workload.Reads]), precision(s[workload.Genes]), trueCounts(s[workload.Reads])}
			if name == workload.Gonococci {
				p.row(name, step.Run, costs+"|"+quality, slices.Concat(cost, scores)...)
			} else {
				p.row("generated", step.Run, "Workload|"+costs+"|"+quality, slices.Concat([]string{heading(i, name)}, cost, scores)...)
			}
		}
	}
}

// heading names a group of rows in the first of them.
func heading(row int, name string) string {
	if row > 0 {
		return ""
	}
	return name
}

func formats(p *page) {
	step := p.results[results.Formats]
	for _, x := range step.Indexes {
		against := func(format string) string {
			return times(x.Searches[results.Variant(workload.Reads, format)], x.Searches[bestHit])
		}
		p.row("formats", step.Run, "Output|`--format counts`|`--format documents`", "Time against the best hit's", against("counts"), against("documents"))
	}
}

func resistance(p *page) {
	step := p.results[results.Resistance]
	for _, x := range step.Indexes {
		s := x.Searches[workload.Genes]
		p.row("resistance", step.Run, "Index|MB|Build CPU, s|Gene, µs|True hits|Missed|False",
			label(x), mb(x.Bytes), num(x.Build.CPU), micros(s), count(s.Score.True), count(s.Score.Missed), count(s.Score.False))
	}
}

// losses lists every figure on which another index beats the default, so that the page cannot leave one out.
func losses(p *page) {
	for _, name := range append(slices.Clone(references), results.Resistance, results.OtherPeers, results.Text) {
		step := p.results[name]
		groups := []results.Step{step}
		if name == results.OtherPeers {
			groups = step.ByWorkload()
		}
		for _, group := range groups {
			for _, x := range distinct(group) {
				if wins := advantages(x, group.Indexes[0]); len(wins) > 0 {
					p.row("losses", results.Run{}, "Workload|This index|Beats the default in", x.Workload, label(x), strings.Join(wins, "; "))
				}
			}
		}
	}
}

// timeNoise is how far two timings of one program may differ.
const timeNoise = 1.1

func advantages(x, usual results.Index) (wins []string) {
	for what, won := range map[string]bool{
		"size":         x.Bytes < usual.Bytes,
		"build time":   timeNoise*x.Build.CPU < usual.Build.CPU,
		"build memory": timeNoise*float64(x.Build.PeakBytes) < float64(usual.Build.PeakBytes),
	} {
		if won {
			wins = append(wins, what)
		}
	}
	slices.Sort(wins)
	var faster, finer []string
	for _, set := range slices.Sorted(maps.Keys(x.Searches)) {
		theirs, ours := x.Searches[set], usual.Searches[set]
		if results.TimeRatio(ours, theirs) > timeNoise {
			faster = append(faster, strings.Replace(set, ", "+results.BestHit, " ("+results.BestHit+")", 1))
		}
		// A peer may have been judged on fewer queries, so the last digit is left out.
		if theirs.Score.True > 0 && theirs.Score.Precision() > ours.Score.Precision()+0.0005 {
			finer = append(finer, set)
		}
	}
	if len(faster) > 0 {
		wins = append(wins, "time for "+strings.Join(faster, ", "))
	}
	if len(finer) > 0 {
		wins = append(wins, "precision for "+strings.Join(finer, ", "))
	}
	return wins
}

// alternatives shows each index against the one of Bloom blocks that was measured with it.
func alternatives(p *page) {
	for _, name := range []string{results.OtherPeers, results.Layouts} {
		for _, group := range p.results[name].ByWorkload() {
			base := group.Indexes[0]
			for i, x := range group.Indexes[1:] {
				reads := x.Searches[workload.Reads]
				p.row(name, group.Run, "Workload|Index|Size|Build CPU|Time for a read|Its precision|Hits missed",
					heading(i, x.Workload), label(x), sizeAgainst(x, base), factor(x.Build.CPU/base.Build.CPU),
					times(reads, base.Searches[workload.Reads]), precision(reads), count(reads.Score.Missed))
			}
		}
	}
}

func paper(p *page) {
	for _, point := range p.results[results.Paper].ByWorkload() {
		rambo := point.Indexes[0]
		rate := func(x results.Index, set string) string {
			s := x.Searches[set].Score
			return num(float64(s.False) / float64(s.Queries*x.Documents-s.True))
		}
		cobs, _ := point.Find(tool.COBS)
		p.row("paper", point.Run, "K|Error rate: published|Lemma 4.1|measured|with a mean V of 100|Speed against COBS: published|measured",
			count(rambo.Documents), num(rambo.Figures[results.PaperRate]), num(rambo.Figures[results.Variant(results.FewHolders, results.LemmaRate)]),
			rate(rambo, results.FewHolders), rate(rambo, results.ManyHolders),
			factor(rambo.Figures[results.PaperSpeedUp]), times(cobs.Searches[results.FewHolders], rambo.Searches[results.FewHolders]))
	}
}

func text(p *page) {
	step := p.results[results.Text]
	for _, x := range step.Indexes {
		cells := []string{label(x), mb(x.Bytes), num(x.Build.CPU)}
		for _, set := range []string{results.RareWords, results.CommonWords, results.WordPairs} {
			cells = append(cells, micros(x.Searches[set]), precision(x.Searches[set]))
		}
		p.row("text", step.Run, "Index|MB|Build CPU, s|Rare word, µs|precision|Common word, µs|precision|Pair, µs|precision", cells...)
	}
}

func machines(p *page) {
	var all []string
	for _, step := range p.results {
		run := step.Run
		all = append(all, fmt.Sprintf("%s, %d cores, %.0f GiB, Linux %s", run.CPU, run.Cores, float64(run.Memory)/(1<<30), run.Linux))
	}
	slices.Sort(all)
	for _, machine := range slices.Compact(all) {
		p.row("machines", results.Run{}, "Machine", machine)
	}
}
