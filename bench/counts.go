package main

import (
	"bytes"
	"fmt"
	"os"
	"strconv"

	"github.com/rambo/rambo/bench/internal/process"
	"github.com/rambo/rambo/bench/internal/workload"
)

// largeCounts builds from very many documents, and from more files than may be open.
type largeCounts struct {
	Plan    process.Usage `json:"plan_million"`
	Million cost          `json:"million"`
	Open    process.Usage `json:"open_million"`
	Files   cost          `json:"files"`
}

const shortDocument = 300 // bases

func (m *largeCounts) measure(l *lab) {
	rng := seeded(4)
	var records, last []byte
	documents := l.scaled(1_000_000, 5000)
	for d := range documents {
		last = workload.Record(strconv.Itoa(d), workload.RandomDNA(rng, shortDocument))
		records = append(records, last...)
	}
	c := l.listed("million", writeFile(l.scratch("million.fa"), records))
	m.Plan = l.run(l.ctl("plan", "--per-record", "--list", c.List(), "-j", buildThreads))
	x := l.build(l.ours("a million records", "--per-record"), c)
	m.Million, m.Open = x.cost, l.findRecord(x, last, documents-1)

	var paths []string
	for d := range l.scaled(100_000, 1000) {
		last = workload.Record(strconv.Itoa(d), workload.RandomDNA(rng, shortDocument))
		paths = append(paths, writeFile(l.scratch(fmt.Sprintf("files/%d.fa", d)), last))
	}
	limited := l.ours("100,000 files, 256 open at most")
	build := limited.build
	limited.build = func(c workload.Collection, path, temp string) []process.Command {
		commands := build(c, path, temp)
		commands[0].OpenFiles = 256
		return commands
	}
	x = l.build(limited, l.listed("list", paths...))
	m.Files = x.cost
	l.findRecord(x, last, len(paths)-1)
}

// findRecord searches for a whole document, whose name and record are both the given number.
func (l *lab) findRecord(x index, record []byte, number int) process.Usage {
	warm(x.path)
	usage := l.fastest(l.query(x, writeFile(l.scratch("record.fa"), record)))
	l.expect(bytes.Contains(must(os.ReadFile(l.hits())), fmt.Appendf(nil, "\n%d\t%[1]d\t", number)), "%s: document %d was not found", x.Tool, number)
	return usage
}

const costColumns = "Build|MB|Time, s|CPU, s|Peak MB"

func (c cost) cells() []string {
	return []string{c.Tool, mb(c.Bytes), num(c.Build.Wall), num(c.Build.CPU), mb(c.Build.PeakBytes)}
}

func (m *largeCounts) report(p *page) {
	p.row("builds", costColumns, m.Million.cells()...)
	p.row("builds", costColumns, m.Files.cells()...)
	p.atMost("planner", "A million documents read, sketched and placed by `plan`", m.Plan.Wall, 60, " s")
	p.atMost("speed", "Open a million documents and answer one query", 1e3*m.Open.Wall, 50, " ms")
}
