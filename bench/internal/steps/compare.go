package steps

import (
	"github.com/rambo/rambo/bench/internal/lab"
	"github.com/rambo/rambo/bench/internal/peer"
	"github.com/rambo/rambo/bench/internal/results"
	"github.com/rambo/rambo/bench/internal/tool"
	"github.com/rambo/rambo/bench/internal/workload"
)

var allSets = []string{workload.Kmers, workload.Reads, workload.Genes}

// plan is the part of plan --json that the benchmarks read.
type plan struct {
	Size      int64    `json:"size"`
	StopWords []string `json:"stop_words"`
}

// compare sets the default index of a reference workload beside one of Bloom blocks alone, and beside the peers.
func compare(name string) func(*lab.Lab, *record) error {
	related := name == workload.Gonococci || name == workload.Species
	return func(l *lab.Lab, r *record) error {
		c, err := l.Reference(name)
		if err != nil {
			return err
		}
		tools, peers := []tool.Tool{l.Ramboctl.Default(), l.Ramboctl.BloomOnly()}, []tool.Tool{peer.COBS()}
		if name == workload.Strains || l.Quick {
			tools = append(tools, l.Ramboctl.AllExact())
		}
		if related { // Bifrost is made for these, and takes far longer on more distinct k-mers
			peers = append(peers, peer.Bifrost())
		}
		for _, t := range append(tools, l.Peers(c, peers...)...) {
			x, err := contest(l, t, c)
			if err == nil && related {
				err = timeBestHits(l, x, c)
			}
			if err != nil {
				return err
			}
			r.add(x)
		}
		if related || name == workload.Archive {
			// Only the size of an exact block is an estimate. That of a Bloom block is the plan's by construction.
			planned, err := lab.Decode[plan](l, l.Ramboctl.Command("plan", "--json", "--list", c.List(), "-j", tool.BuildThreads))
			r.Figures[results.PlannedBytes] = float64(planned.Size)
			return err
		}
		return nil
	}
}

func contest(l *lab.Lab, t tool.Tool, c workload.Collection) (*lab.Index, error) {
	x, err := l.Kept(t, c)
	if err != nil {
		return nil, err
	}
	if t.Name == tool.Bifrost { // it takes milliseconds a read, and seconds to start
		return x, l.Evaluate(x, c, workload.Reads)
	}
	if err := l.Evaluate(x, c, allSets...); err != nil || t.Peer {
		return x, err
	}
	return x, agree(l, x, c)
}

// oneSpecies names the gonococci or, as the quick run needs no real data, their generated stand-in.
func oneSpecies(l *lab.Lab) string {
	if l.Quick {
		return workload.Species
	}
	return workload.Gonococci
}

// moreQueries returns c's documents with ten times the queries: a search that prints little is otherwise over too soon.
func moreQueries(l *lab.Lab, c workload.Collection) (workload.Collection, error) {
	paths, err := c.Paths()
	if err != nil {
		return c, err
	}
	return l.Collect(c.Name+"-more", workload.Cut(paths, 10*l.Recipe(workload.Species).Reads, 2))
}

func timeBestHits(l *lab.Lab, x *lab.Index, c workload.Collection) error {
	more, err := moreQueries(l, c)
	if err != nil || x.Maker.Best == nil {
		return err
	}
	for _, set := range []string{workload.Reads, workload.Genes} {
		if x.Searches[results.Variant(set, results.BestHit)], _, err = l.TimeSet(x, more, set, x.Maker.Best...); err != nil {
			return err
		}
	}
	return nil
}

// otherPeers sets KMCP and Raptor beside an index of Bloom blocks. Neither is made for a single k-mer: with their
// defaults KMCP reports no document for one, and Raptor all of them.
func otherPeers(l *lab.Lab, r *record) error {
	for _, name := range []string{workload.Genomes, workload.Strains, workload.Many} {
		c, err := l.Reference(name)
		if err != nil {
			return err
		}
		peers := []tool.Tool{peer.KMCP(), peer.Raptor()}
		if name == workload.Many { // KMCP would take the machine down
			peers = peers[1:]
		}
		if err := surveyOf(l, r, c, append([]tool.Tool{l.Ramboctl.BloomOnly()}, l.Peers(c, peers...)...), on(l, workload.Reads)); err != nil {
			return err
		}
	}
	return nil
}

// resistance searches the genomes in Debian's packages, as they are shipped, for resistance genes.
func resistance(l *lab.Lab, r *record) error {
	plain, err := l.Collect("resistance", workload.Resistance)
	if err != nil {
		return err
	}
	genomes, err := workload.ExampleGenomes()
	if err != nil {
		return err
	}
	shipped, err := l.Listed("examples", genomes...)
	if err != nil {
		return err
	}
	tools := []tool.Tool{l.Ramboctl.Default(), l.Ramboctl.BloomOnly(), l.Ramboctl.AllExact()}[:l.Scaled(3, 1)]
	err = surveyOf(l, r, shipped, tools, func(x *lab.Index, _ workload.Collection) error {
		if err := l.Evaluate(x, plain, workload.Genes); err != nil {
			return err
		}
		return l.ExpectHit(x, "mecA_2_NC_002951\tCOL\t1977\t1977")
	})
	if err != nil {
		return err
	}
	return surveyOf(l, r, plain, l.Peers(plain, peer.COBS()), on(l, workload.Genes))
}

// readSets indexes 50 related genomes as assemblies, and as 30-fold reads with 0.5% errors.
func readSets(l *lab.Lab, r *record) error {
	recipe := l.Recipe(workload.Species)
	recipe.Docs = 50
	assemblies, err := l.Collect("assemblies", recipe.Source())
	if err != nil {
		return err
	}
	paths, err := assemblies.Paths()
	if err != nil {
		return err
	}
	reads, err := l.Collect("read sets", workload.Sequence(paths, 30, 0.005))
	if err != nil {
		return err
	}
	ctl := l.Ramboctl
	if err := surveyOf(l, r, assemblies, []tool.Tool{ctl.Default(), ctl.BloomOnly()}, costOnly); err != nil {
		return err
	}
	return surveyOf(l, r, reads, []tool.Tool{
		ctl.With("--min-count 3", "--min-count=3"), ctl.Default(), ctl.BloomOnly(),
		ctl.With("--exact never --min-count 3", "--exact=never", "--min-count=3"),
	}, costOnly)
}
