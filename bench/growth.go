package main

import "fmt"

// growth follows the time for a read as K grows, on documents like those of the many workload.
type growth struct {
	Points []growthPoint `json:"points"`
}

type growthPoint struct {
	Documents int       `json:"documents"`
	Outcomes  []outcome `json:"outcomes"`
}

func (m *growth) measure(l *lab) {
	for _, documents := range []int{256, 1024, 4096, 16_384} { // the many step supplies the last point
		c, point := l.generate(smallDocuments(documents)), growthPoint{Documents: documents}
		point.Outcomes = append(point.Outcomes, l.evaluate(l.build(l.auto(), c), c, "reads"))
		for _, t := range []tool{l.layout("rambo"), l.layout("cobs-compact")} {
			point.Outcomes = append(point.Outcomes, l.evaluate(l.build(t, c), c, "reads"))
		}
		for _, peer := range l.installed(cobs()) {
			x := l.kept(peer, c)
			point.Outcomes = append(point.Outcomes, outcome{x.cost, map[string]search{"reads": l.searchWithin(peerBudget, x, c, "reads")}})
		}
		m.Points = append(m.Points, point)
	}
}

func (m *growth) report(p *page) {
	for _, point := range m.Points {
		columns, cells := "K", []string{count(point.Documents)}
		for _, o := range point.Outcomes {
			columns += fmt.Sprintf("|%s, µs", o.label())
			cells = append(cells, o.Searches["reads"].micros())
		}
		p.row("growth", columns, cells...)
	}
}
