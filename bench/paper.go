package main

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"strconv"

	"github.com/rambo/rambo/bench/internal/workload"
)

// The paper's filters have 10^9 bits, and its COBS indexes imply some ten million k-mers a document.
// Both are scaled down 500-fold here, which keeps the fill.
const (
	paperLength  = 20_000
	paperRows    = 2_000_000
	paperTables  = 2
	paperHashes  = 2
	paperPlanted = 1000
	paperRepeats = 20 // the terms are searched this many times over, so that start-up does not drown them
)

// published is the paper's table of results for genomic data.
var published = []struct {
	documents, cells              int
	rate, ramboMillis, cobsMillis float64
}{
	{100, 15, 0.011, 0.014, 0.18},
	{200, 27, 0.01, 0.017, 0.39},
	{500, 60, 0.0093, 0.04, 1.07},
	{1000, 100, 0.010, 0.07, 1.76},
	{2000, 150, 0.0129, 0.10, 2.66},
}

// The paper draws multiplicities from an exponential distribution "with alpha = 100". Each set is a reading of that.
var readings = []struct {
	set, label string
	mean       func(documents int) float64
}{
	{"rare", "K/100", func(documents int) float64 { return float64(documents) / 100 }},
	{"common", "100", func(int) float64 { return 100 }},
}

// paper repeats the paper's experiment on planted terms, with a point for each published row.
type paper struct {
	Points []paperPoint `json:"points"`
}

type paperPoint struct {
	Lemma    map[string]float64 `json:"lemma"` // by set
	Outcomes []outcome          `json:"outcomes"`
}

func (m *paper) measure(l *lab) {
	for _, row := range published[:l.scaled(len(published), 1)] {
		c := l.collect(fmt.Sprint("paper-", row.documents), func(c workload.Collection) []string { return plant(c, row.documents) })
		point := paperPoint{Lemma: map[string]float64{}}
		for _, reading := range readings {
			point.Lemma[reading.set] = lemma(must(must(c.Queries(reading.set, 0)).Truth()), c, row.cells)
		}
		rambo := l.ours("rambo", "--layout=rambo", fmt.Sprint("--cells=", row.cells), fmt.Sprint("--tables=", paperTables),
			fmt.Sprint("--hashes=", paperHashes), fmt.Sprint("--rows=", paperRows))
		compact := l.ours("cobs-compact", "--layout=cobs-compact", "--hashes=3", "--fpr=0.008")
		for _, t := range append([]tool{rambo, compact, l.auto()}, l.installed(cobs("--num-hashes", "3", "--false-positive-rate", "0.008"))...) {
			point.Outcomes = append(point.Outcomes, l.searchPlanted(l.kept(t, c), c))
		}
		m.Points = append(m.Points, point)
	}
}

// plant writes random documents, and adds each set's terms to them as records of their own.
func plant(c workload.Collection, documents int) (paths []string) {
	rng := seeded(uint64(documents))
	texts := make([][]byte, documents)
	for d := range texts {
		texts[d] = workload.Record("genome", workload.RandomDNA(rng, paperLength))
	}
	for _, reading := range readings {
		var queries []byte
		for i := range paperPlanted {
			record := workload.Record(reading.set+strconv.Itoa(i), workload.RandomDNA(rng, workload.K))
			queries = append(queries, record...)
			multiplicity := min(documents, int(math.Ceil(rng.ExpFloat64()*reading.mean(documents))))
			for _, d := range rng.Perm(documents)[:multiplicity] {
				texts[d] = append(texts[d], record...)
			}
		}
		check(c.WriteQueries(reading.set, queries))
	}
	for d, text := range texts {
		paths = append(paths, must(c.WriteDocument(fmt.Sprint("d", d), text)))
	}
	return paths
}

// lemma returns Lemma 4.1's rate, averaged over all pairs of a term and a document without it. A filter's own
// rate is the textbook one for the mean load of a cell that holds that document.
func lemma(truth *workload.Truth, c workload.Collection, cells int) float64 {
	documents := len(must(c.Paths()))
	load := (1 + float64(documents-1)/float64(cells)) * paperLength
	p := math.Pow(1-math.Exp(-paperHashes*load/paperRows), paperHashes)
	var expected, pairs float64
	for _, v := range truth.Multiplicities() {
		alone := math.Pow(1-1/float64(cells), float64(v))
		expected += float64(documents-v) * math.Pow(p*alone+1-alone, paperTables)
		pairs += float64(documents - v)
	}
	return expected / pairs
}

func (l *lab) searchPlanted(x index, c workload.Collection) outcome {
	o := outcome{x.cost, map[string]search{}}
	warm(x.path)
	for _, reading := range readings {
		q := must(c.Queries(reading.set, 0))
		repeated := writeFile(l.scratch("repeated.fa"), bytes.Repeat(must(os.ReadFile(q.Path)), paperRepeats))
		s := search{Startup: l.startup(x, c, reading.set), Usage: l.fastest(l.query(x, repeated))}
		l.run(l.query(x, q.Path))
		s.Score = l.judge(x, must(q.Truth()))
		o.Searches[reading.set] = s
	}
	return o
}

func (m *paper) report(p *page) {
	for _, reading := range readings {
		for i, point := range m.Points {
			row := published[i]
			rates := []string{reading.label, count(row.documents), count(row.cells), num(row.rate), num(point.Lemma[reading.set])}
			times := []string{reading.label, count(row.documents)}
			rateColumns, timeColumns := "Mean V|K|B|Paper|Lemma 4.1", "Mean V|K"
			for _, o := range point.Outcomes {
				s := o.Searches[reading.set]
				rateColumns, rates = rateColumns+"|"+o.label(), append(rates, num(float64(s.False)/float64(s.Queries*row.documents-s.True)))
				timeColumns, times = timeColumns+"|"+o.label()+", µs", append(times, num(1e6*s.each()/paperRepeats))
			}
			if peer, ok := find(point.Outcomes, "COBS"); ok {
				timeColumns += "|`rambo`'s speed-up on COBS"
				times = append(times, num(peer.Searches[reading.set].each()/point.Outcomes[0].Searches[reading.set].each()))
			}
			p.row("paper-rates", rateColumns, rates...)
			p.row("paper-times", timeColumns+"|In the paper", append(times, num(row.cobsMillis/row.ramboMillis))...)
		}
	}
}
