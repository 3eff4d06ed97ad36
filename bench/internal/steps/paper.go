package steps

import (
	"bytes"
	"fmt"
	"math"
	"os"

	"github.com/rambo/rambo/bench/internal/judge"
	"github.com/rambo/rambo/bench/internal/lab"
	"github.com/rambo/rambo/bench/internal/peer"
	"github.com/rambo/rambo/bench/internal/results"
	"github.com/rambo/rambo/bench/internal/tool"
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

// paper repeats the RAMBO paper's experiment on planted terms, for each published row.
func paper(l *lab.Lab, r *record) error {
	for _, row := range published[:l.Scaled(len(published), 1)] {
		// The paper draws multiplicities from an exponential distribution "with alpha = 100". Each set is a reading of that.
		means := map[string]float64{results.FewHolders: float64(row.documents) / 100, results.ManyHolders: 100}
		c, err := l.Collect(fmt.Sprint("paper-", row.documents), workload.Planted(row.documents, paperLength, paperPlanted, means))
		if err != nil {
			return err
		}
		rambo := l.Ramboctl.With("--layout rambo", "--layout=rambo", fmt.Sprint("--cells=", row.cells), fmt.Sprint("--tables=", paperTables),
			fmt.Sprint("--hashes=", paperHashes), fmt.Sprint("--rows=", paperRows))
		cobs := l.Peers(c, peer.COBS("--num-hashes", "3", "--false-positive-rate", "0.008"))
		err = surveyOf(l, r, c, append([]tool.Tool{rambo, l.Ramboctl.Default()}, cobs...), func(x *lab.Index, c workload.Collection) error {
			for set := range means {
				truth, err := searchPlanted(l, x, c, set)
				if err != nil {
					return err
				}
				if x.Tool == rambo.Name {
					x.Figures[results.Variant(set, results.LemmaRate)] = row.lemma(truth)
					x.Figures[results.PaperRate], x.Figures[results.PaperSpeedUp] = row.rate, row.cobsMillis/row.ramboMillis
				}
			}
			return nil
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// lemma returns Lemma 4.1's rate, averaged over all pairs of a term and a document without it. A filter's own
// rate is the textbook one for the mean load of a cell that holds that document.
func (row publishedRow) lemma(truth *judge.Truth) float64 {
	load := (1 + float64(row.documents-1)/float64(row.cells)) * paperLength
	p := math.Pow(1-math.Exp(-paperHashes*load/paperRows), paperHashes)
	var expected, pairs float64
	for _, v := range truth.Multiplicities() {
		alone := math.Pow(1-1/float64(row.cells), float64(v))
		expected += float64(row.documents-v) * math.Pow(p*alone+1-alone, paperTables)
		pairs += float64(row.documents - v)
	}
	return expected / pairs
}

func searchPlanted(l *lab.Lab, x *lab.Index, c workload.Collection, set string) (*judge.Truth, error) {
	if err := l.Check(x, c, 0, set); err != nil {
		return nil, err
	}
	q, err := c.Queries(set, 0)
	if err != nil {
		return nil, err
	}
	terms, err := os.ReadFile(q.Path)
	if err != nil {
		return nil, err
	}
	repeated, err := l.Write("repeated.fa", bytes.Repeat(terms, paperRepeats))
	if err != nil {
		return nil, err
	}
	usage, err := l.Time(l.Query(x, repeated))
	if err != nil {
		return nil, err
	}
	x.Searches[set] = results.Search{Queries: paperRepeats * q.Count, Usage: usage, Score: x.Searches[set].Score}
	return judge.Containment(q)
}
