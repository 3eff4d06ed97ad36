package main

import (
	"slices"

	"github.com/rambo/rambo/bench/internal/process"
)

// adding grows the genomes index by 100 adds of 10 documents, beside a fresh build of the same documents.
type adding struct {
	Adds []process.Usage `json:"adds"`
	// Each has the searches "old" and "new": reads from the first documents and from the added ones, in proportion.
	Grown outcome `json:"grown"`
	Fresh outcome `json:"fresh"`
}

func (m *adding) measure(l *lab) {
	old, spec := l.reference("genomes"), references["genomes"]
	spec.Name, spec.First, spec.Seed = "added", spec.Docs, 2
	spec.Docs, spec.Length, spec.Reads = l.scaled(1000, 100), l.scaled(spec.Length, 4500), l.scaled(25_000, 500)
	added := l.generate(spec)
	evaluate := func(x index) outcome {
		evict(x.path) // as in lab.evaluate
		return outcome{x.cost, map[string]search{
			"old": l.search(x, must(old.Queries("reads", 0))), "new": l.search(x, must(added.Queries("reads", 0))),
		}}
	}

	x, grown := l.kept(l.auto(), old), l.scratch("grown")
	l.run(command("cp", x.path, grown), command("sync", grown))
	x.Tool, x.path, x.Build = "After the adds", grown, process.Usage{}
	for batch := range slices.Chunk(must(added.Paths()), 10) {
		usage := l.run(l.ctl(append([]string{"add", grown, "-j", buildThreads}, batch...)...))
		m.Adds, x.Build = append(m.Adds, usage), x.Build.Then(usage)
	}
	x.Bytes = sizeOf(grown)
	m.Grown = evaluate(x)
	m.Fresh = evaluate(l.build(l.ours("A fresh build"), l.listed("all", slices.Concat(must(old.Paths()), must(added.Paths()))...)))
}

func (m *adding) report(p *page) {
	for _, o := range []outcome{m.Fresh, m.Grown} {
		old, added := o.Searches["old"], o.Searches["new"]
		p.row("add", "Index|MB|Build or adds, s|Read of old documents, µs|Precision|Of new ones, µs|Precision|Missed",
			o.Tool, mb(o.Bytes), num(o.Build.Wall), old.micros(), precision(old.Precision), added.micros(), precision(added.Precision), count(o.missed()))
	}
	total := func(o outcome) float64 { return o.Searches["old"].Usage.Wall + o.Searches["new"].Usage.Wall }
	p.atMost("changes", "100 adds: time for reads against a fresh build", total(m.Grown)/total(m.Fresh), 2, "×")
	p.atMost("changes", "100 adds: size against a fresh build", ratio(m.Grown.Bytes, m.Fresh.Bytes), 1.3, "×")
}
