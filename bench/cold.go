package main

import (
	"fmt"
	"os"

	"github.com/rambo/rambo/bench/internal/process"
	"github.com/rambo/rambo/bench/internal/workload"
)

// cold builds an index larger than memory under a cap, and searches it with nothing cached.
type cold struct {
	Cost   cost                  `json:"cost"`
	Advice map[string]coldSearch `json:"advice"`
}

type coldSearch struct {
	Usage process.Usage `json:"usage"`
	Stats stats         `json:"stats"`
}

var advices = []string{"fault", "batch", "auto"}

func (m *cold) measure(l *lab) {
	c := l.reference("genomes")
	// Tall blocks make a large file from the usual inputs. A plan for a known height shows how tall.
	const probeRows = 1 << 24
	probe := parseJSON[info](l.output(l.ctl("plan", "--json", "--list", c.List(), fmt.Sprint("--rows=", probeRows))))
	rows := int64(probeRows * float64(l.scaled(30_200e6, 50e6)) / float64(probe.Size))
	memory := fmt.Sprintf("--memory=%dM", l.scaled(1024, 128))
	x := l.build(l.ours("genomes in tall blocks, `--memory 1G`", fmt.Sprint("--rows=", rows), memory), c)
	m.Cost, m.Advice = x.cost, map[string]coldSearch{}
	for _, advice := range advices {
		m.Advice[advice] = l.searchCold(x, must(c.Queries("reads", l.scaled(1000, 100))), advice)
	}
}

func (l *lab) searchCold(x index, q workload.Queries, advice string) (s coldSearch) {
	evict(x.path)
	s.Usage, s.Stats = l.runWithStats(l.query(x, q.Path, "--advice", advice))
	l.judge(x, must(q.Truth()))
	return s
}

func (s coldSearch) each() float64 { return s.Usage.Wall / float64(s.Stats.Queries) }

func (s coldSearch) pagesRead() int64 { return s.Usage.ReadBytes / int64(os.Getpagesize()) }

func (m *cold) report(p *page) {
	p.row("builds", costColumns, m.Cost.cells()...)
	for _, advice := range advices {
		s := m.Advice[advice]
		p.row("cold", "`--advice`|Reads|A read, µs|CPU, µs|Pages needed|Pages read|Peak heap, MB", "`"+advice+"`", count(s.Stats.Queries),
			num(1e6*s.each()), num(1e6*s.Usage.CPU/float64(s.Stats.Queries)), count(s.Stats.Pages), count(s.pagesRead()), mb(s.Stats.PeakHeap))
	}
	batch := m.Advice["batch"]
	p.atLeast("scale", "Index written under `--memory 1G`", float64(m.Cost.Bytes)/1e9, 30, " GB")
	p.atMost("scale", "Its build's peak memory against the cap", ratio(m.Cost.Build.PeakBytes, 1<<30), 1, "×")
	p.atLeast("scale", "Cold reads, batches against page faults", m.Advice["fault"].each()/batch.each(), 4, "×")
	p.atMost("scale", "Cold reads, pages read against pages needed", ratio(batch.pagesRead(), batch.Stats.Pages), 1.2, "×")
	p.atMost("scale", "Cold reads, heap", float64(batch.Stats.PeakHeap)/1e6, 100, " MB")
}
