package main

import (
	"path/filepath"
	"strconv"

	"github.com/rambo/rambo/bench/internal/process"
	"github.com/rambo/rambo/bench/internal/workload"
)

// sharding builds strains as 16 shards of one plan and stacks them, beside a single build.
type sharding struct {
	Single  outcome `json:"single"`
	Stacked outcome `json:"stacked"`
}

func (m *sharding) measure(l *lab) {
	const shards = 16
	c, stacked := l.reference("strains"), l.auto()
	stacked.build = func(c workload.Collection, path, temp string) []process.Command {
		plan, stack := filepath.Join(temp, "plan.json"), l.ctl("stack", "-o", path)
		commands := []process.Command{l.ctl("plan", "--list", c.List(), "--shards", strconv.Itoa(shards), "-o", plan)}
		for i := range shards {
			shard := filepath.Join(temp, strconv.Itoa(i))
			commands = append(commands, l.ctl("build", "--list", c.List(), "--plan", plan, "--shard", strconv.Itoa(i), "-o", shard, "-j", buildThreads))
			stack.Args = append(stack.Args, shard)
		}
		return append(commands, stack)
	}
	m.Stacked = l.evaluate(l.build(stacked, c), c, querySets...)
	m.Single = l.evaluate(l.kept(l.auto(), c), c, querySets...)
}

func (m *sharding) report(p *page) {
	p.row("shards", "Index|"+outcomeColumns, append([]string{"16 shards, stacked"}, m.Stacked.cells()...)...)
	p.atMost("changes", "16 shards: size against a single build", ratio(m.Stacked.Bytes, m.Single.Bytes), 1.5, "×")
	for _, set := range querySets {
		stacked, single := m.Stacked.Searches[set], m.Single.Searches[set]
		p.atMost("changes", "16 shards: time for "+set+" against a single build", stacked.each()/single.each(), 1.5, "×")
		p.atMost("changes", "16 shards: precision lost for "+set, single.Precision-stacked.Precision, 0.02, "")
	}
}
