package main

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/rambo/rambo/bench/internal/process"
	"github.com/rambo/rambo/bench/internal/workload"
)

var otherLayouts = []string{"rambo", "cobs-classic", "cobs-compact"}

// A comparison sets the four layouts and the peers side by side on the reference workload that names its step.
type comparison struct {
	Workload  string    `json:"workload"`
	Outcomes  []outcome `json:"outcomes"`
	Agreement agreement `json:"agreement"`
	// The default index and the whole set of reads, under other conditions.
	Variants map[string]process.Usage `json:"variants"`
	Stats    stats                    `json:"stats"`
}

func (m *comparison) measure(l *lab) {
	m.Workload = l.step
	c := l.reference(m.Workload)
	add := func(x index) {
		o := l.evaluate(x, c, querySets...)
		m.Outcomes = append(m.Outcomes, o)
		if !x.Peer {
			m.Agreement.compare(l, x, c, o)
		}
	}
	x := l.kept(l.auto(), c)
	add(x)
	m.vary(l, x, must(c.Queries("reads", 0)))
	for _, peer := range l.peersFor(c) {
		add(l.kept(peer, c))
	}
	for _, layout := range otherLayouts {
		add(l.build(l.layout(layout), c))
	}
}

func (m *comparison) vary(l *lab, x index, reads workload.Queries) {
	_, m.Stats = l.runWithStats(l.query(x, reads.Path))
	want := digest(l.hits())
	variants := map[string]process.Command{"1 thread": l.query(x, reads.Path), "2 threads": l.query(x, reads.Path, "-j", "2")}
	for _, set := range m.Agreement.Kernels {
		variants[set] = onKernels(set, l.query(x, reads.Path))
	}
	m.Variants = map[string]process.Usage{}
	for name, c := range variants {
		m.Variants[name] = l.fastest(c)
		m.Agreement.check(l, c, want)
	}
}

func find(outcomes []outcome, tool string) (outcome, bool) {
	i := slices.IndexFunc(outcomes, func(o outcome) bool { return o.Tool == tool })
	if i < 0 {
		return outcome{}, false
	}
	return outcomes[i], true
}

// goals are the targets for the default index. Speeds are times a peer's; size is a share of COBS's.
var goals = map[string]struct {
	size, reads, genes float64
	precision          []float64 // by query set
}{
	"genomes": {0.8, 40, 30, []float64{0.97, 0.995, 0.995}},
	"strains": {0.7, 25, 15, []float64{0.98, 0.96, 0.85}},
	"many":    {0.9, 250, 200, []float64{0.90, 0.99, 0.995}},
}

const outcomeColumns = "MB|Build, s|CPU, s|Peak MB|K-mer, µs|Read, µs|Gene, µs|Precision: k-mers|reads|genes|Missed"

func (o outcome) cells() []string {
	cells := []string{mb(o.Bytes), num(o.Build.Wall), num(o.Build.CPU), mb(o.Build.PeakBytes)}
	for _, set := range querySets {
		cells = append(cells, o.Searches[set].micros())
	}
	return append(append(cells, o.precisions()...), count(o.missed()))
}

func (o outcome) precisions() (cells []string) {
	for _, set := range querySets {
		cell := notRun
		if s, ok := o.Searches[set]; ok {
			cell = precision(s.Precision)
		}
		cells = append(cells, cell)
	}
	return cells
}

func (m *comparison) report(p *page) {
	for _, o := range m.Outcomes {
		p.row(m.Workload, "Index|"+outcomeColumns, append([]string{o.label()}, o.cells()...)...)
	}
	ours, goal := m.Outcomes[0], goals[m.Workload]
	for i, set := range querySets {
		p.atLeast("precision", m.Workload+": precision for "+set, ours.Searches[set].Precision, goal.precision[i], "")
	}
	m.reportPeers(p)

	one := m.Variants["1 thread"]
	p.atLeast("speed", m.Workload+": two threads against one", one.Wall/m.Variants["2 threads"].Wall, 1.8, "×")
	if wide, ok := m.Variants["avx512"]; ok {
		p.atMost("speed", m.Workload+": time on AVX2 against AVX-512", m.Variants["avx2"].Wall/wide.Wall, 1.5, "×")
	}
	columns, cells := "Workload|Rows a read|ns a row", []string{
		m.Workload, num(float64(m.Stats.Rows) / float64(m.Stats.Queries)), num(one.Wall * 1e9 / float64(m.Stats.Rows)),
	}
	for _, name := range append([]string{"2 threads"}, m.Agreement.Kernels...) {
		columns += "|" + name + ", s (CPU)"
		cells = append(cells, fmt.Sprintf("%s (%s)", num(m.Variants[name].Wall), num(m.Variants[name].CPU)))
	}
	p.row("variants", columns, cells...)
	m.Agreement.report(p, m.Workload+", each layout's own hash scheme")
}

func (m *comparison) reportPeers(p *page) {
	ours, goal := m.Outcomes[0], goals[m.Workload]
	cobs, ok := find(m.Outcomes, "COBS")
	if !ok {
		return
	}
	rival := cobs
	if kmcp, ok := find(m.Outcomes, "KMCP"); ok && kmcp.Searches["reads"].each() < cobs.Searches["reads"].each() {
		rival = kmcp
	}
	p.atMost("precision", m.Workload+": size against COBS", ratio(ours.Bytes, cobs.Bytes), goal.size, "×")
	p.atLeast("speed", m.Workload+": reads against "+rival.Tool, rival.Searches["reads"].each()/ours.Searches["reads"].each(), goal.reads, "×")
	p.atLeast("speed", m.Workload+": genes against COBS", cobs.Searches["genes"].each()/ours.Searches["genes"].each(), goal.genes, "×")
	p.atLeast("speed", m.Workload+": build against COBS", cobs.Build.Wall/ours.Build.Wall, 10, "×")

	// Every figure on which a peer beats the default is listed, so that the page cannot leave one out.
	for _, peer := range slices.DeleteFunc(slices.Clone(m.Outcomes), func(o outcome) bool { return !o.Peer }) {
		var wins []string
		note := func(what string, theirs, mine float64) {
			if theirs < mine {
				wins = append(wins, what)
			}
		}
		note("size", float64(peer.Bytes), float64(ours.Bytes))
		note("build time", peer.Build.Wall, ours.Build.Wall)
		note("build memory", float64(peer.Build.PeakBytes), float64(ours.Build.PeakBytes))
		for _, set := range querySets {
			if _, ok := peer.Searches[set]; !ok {
				continue
			}
			note("time for "+set, peer.Searches[set].each(), ours.Searches[set].each())
			note("precision for "+set, -math.Round(1e3*peer.Searches[set].Precision), -math.Round(1e3*ours.Searches[set].Precision))
		}
		if len(wins) > 0 {
			p.row("losses", "Workload|Peer|Beats the default in", m.Workload, peer.Tool, strings.Join(wins, ", "))
		}
	}
}

func (a agreement) report(p *page, what string) {
	p.row("agreement", "Indexes|Kernel sets|Searches repeated|With other output", what, strings.Join(a.Kernels, ", "), count(a.Repeats), count(a.Differed))
}
