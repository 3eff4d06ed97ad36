package main

import "fmt"

// locality weighs page locality by minimizer: what it saves cold against what it costs warm.
type locality struct {
	Trials []localityTrial `json:"trials"`
}

type localityTrial struct {
	Workload string     `json:"workload"`
	On       bool       `json:"on"`
	Warm     outcome    `json:"warm"`
	Cold     coldSearch `json:"cold"`
}

func (m *locality) measure(l *lab) {
	for _, name := range referenceNames[:2] {
		c := l.reference(name)
		for _, on := range []bool{false, true} {
			x := l.build(l.ours("auto", fmt.Sprint("--locality=", on)), c)
			// So few reads seldom meet on a page, as in a file far larger than this one.
			m.Trials = append(m.Trials, localityTrial{name, on, l.evaluate(x, c, querySets...), l.searchCold(x, must(c.Queries("reads", 200)), "batch")})
		}
	}
}

func (m *locality) report(p *page) {
	for _, t := range m.Trials {
		cells := []string{
			t.Workload, fmt.Sprint(t.On), mb(t.Warm.Bytes), num(t.Warm.Build.Wall), num(1e6 * t.Cold.each()),
			num(ratio(t.Cold.pagesRead(), int64(t.Cold.Stats.Queries))), t.Warm.Searches["reads"].micros(),
		}
		p.row("locality", "Workload|`--locality`|MB|Build, s|Cold read, µs|Its pages|Warm read, µs|Precision: k-mers|reads|genes", append(cells, t.Warm.precisions()...)...)
	}
}
