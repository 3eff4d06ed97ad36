package steps

import (
	"errors"
	"fmt"
	"math"

	"github.com/rambo/rambo/bench/internal/judge"
	"github.com/rambo/rambo/bench/internal/lab"
	"github.com/rambo/rambo/bench/internal/peer"
	"github.com/rambo/rambo/bench/internal/results"
	"github.com/rambo/rambo/bench/internal/tool"
	"github.com/rambo/rambo/bench/internal/workload"
)

// The paper's filters have 10^9 bits, and its COBS indexes imply up to ten million k-mers a document. Here all the
// documents together have paperLetters, and a filter keeps that many bits for each letter of one, which keeps the
// fill. Every index is then hundreds of megabytes, far more than a processor's caches hold.
const (
	paperLetters     = 200_000_000
	paperBitsALetter = 100
	paperTables      = 2
	paperHashes      = 2
	// The paper has 1,000 terms, whose time would be lost in a process's start-up. The timed set has one for each
	// letter of a document, up to paperTimedTerms, and searches for each once.
	paperTerms      = 1000
	paperTimedTerms = 500_000
)

// A publishedRow is a row of the paper's table of results for genomic data.
type publishedRow struct {
	documents, cells              int
	rate, ramboMillis, cobsMillis float64
}

var published = []publishedRow{
	{100, 15, 0.011, 0.014, 0.18},
	{200, 27, 0.01, 0.017, 0.39},
	{500, 60, 0.0093, 0.04, 1.07},
	{1000, 100, 0.010, 0.07, 1.76},
	{2000, 150, 0.0129, 0.10, 2.66},
}

func (row publishedRow) length(l *lab.Lab) int {
	return l.Scaled(paperLetters, 1_000_000) / row.documents
}

func (row publishedRow) open(l *lab.Lab) (workload.Collection, error) {
	// The paper draws multiplicities from an exponential distribution "with alpha = 100". Each set is a reading of that.
	return l.Collect(fmt.Sprint("paper-", row.documents), workload.Planted(row.documents, row.length(l),
		workload.Planting{Set: results.FewHolders, Terms: min(row.length(l), paperTimedTerms), MeanHolders: float64(row.documents) / 100},
		workload.Planting{Set: results.ManyHolders, Terms: paperTerms, MeanHolders: 100}))
}

func (row publishedRow) need() need {
	return need{open: row.open, judged: true, peers: []tool.Tool{peer.COBS("--num-hashes", "3", "--false-positive-rate", "0.008")}}
}

func paperNeeds() (needs []need) {
	for _, row := range published {
		needs = append(needs, row.need())
	}
	return needs
}

// paper repeats the RAMBO paper's experiment on planted terms, for each published row.
func paper(l *lab.Lab, r *record) error {
	for _, row := range published[:l.Scaled(len(published), 1)] {
		rambo := l.Ramboctl.With("--layout rambo", "--layout=rambo", fmt.Sprint("--cells=", row.cells), fmt.Sprint("--tables=", paperTables),
			fmt.Sprint("--hashes=", paperHashes), fmt.Sprint("--rows=", paperBitsALetter*row.length(l)))
		err := row.need().survey(l, r, []tool.Tool{rambo}, func(x *lab.Index, c workload.Collection) error {
			if err := errors.Join(l.Evaluate(x, c, results.FewHolders), l.Check(x, c, 0, results.ManyHolders)); err != nil {
				return err
			}
			if x.Peer { // COBS cannot search without printing, and this is the least that it prints
				return timeOutput(l, x, c, results.FewHolders, results.BestHit)
			}
			return errors.Join(timeOutput(l, x, c, results.FewHolders, results.Counted), row.expect(x, c))
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// expect records the published figures, and Lemma 4.1's rate averaged over all pairs of a term and a document without
// it. A filter's own rate is the textbook one for the mean load of a cell that holds that document.
func (row publishedRow) expect(x *lab.Index, c workload.Collection) error {
	q, err := c.Queries(results.FewHolders, 0)
	if err != nil {
		return err
	}
	truth, err := judge.Containment(q)
	if err != nil {
		return err
	}
	load := (1 + float64(row.documents-1)/float64(row.cells)) / paperBitsALetter
	p := math.Pow(1-math.Exp(-paperHashes*load), paperHashes)
	var expected, pairs float64
	for _, v := range truth.Multiplicities() {
		alone := math.Pow(1-1/float64(row.cells), float64(v))
		expected += float64(row.documents-v) * math.Pow(p*alone+1-alone, paperTables)
		pairs += float64(row.documents - v)
	}
	x.Figures[results.LemmaRate] = expected / pairs
	x.Figures[results.PaperRate], x.Figures[results.PaperSpeedUp] = row.rate, row.cobsMillis/row.ramboMillis
	return nil
}
