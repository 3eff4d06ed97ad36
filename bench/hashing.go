package main

// otherHashing completes the matrix of layouts and hash schemes: each layout with the scheme that is not its default.
type otherHashing struct {
	Outcomes  map[string][]outcome `json:"outcomes"` // by workload
	Agreement agreement            `json:"agreement"`
}

func (m *otherHashing) measure(l *lab) {
	tools := []tool{l.ours("auto, independent", "--hashing", "independent")}
	for _, layout := range otherLayouts {
		tools = append(tools, l.ours(layout+", overlapping", "--layout", layout, "--hashing", "overlapping"))
	}
	m.Outcomes = map[string][]outcome{}
	for _, name := range referenceNames {
		c := l.reference(name)
		for _, t := range tools {
			x := l.build(cached(t), c)
			o := l.evaluate(x, c, querySets...)
			m.Outcomes[name] = append(m.Outcomes[name], o)
			m.Agreement.compare(l, x, c, o)
		}
	}
}

func (m *otherHashing) report(p *page) {
	for _, name := range referenceNames {
		for _, o := range m.Outcomes[name] {
			p.row("hashing", "Workload|Index|"+outcomeColumns, append([]string{name, o.Tool}, o.cells()...)...)
		}
	}
	m.Agreement.report(p, "all three, the other hash scheme")
}
