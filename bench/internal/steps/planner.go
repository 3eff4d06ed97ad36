package steps

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"slices"

	"github.com/rambo/rambo/bench/internal/files"
	"github.com/rambo/rambo/bench/internal/lab"
	"github.com/rambo/rambo/bench/internal/process"
	"github.com/rambo/rambo/bench/internal/results"
	"github.com/rambo/rambo/bench/internal/tool"
	"github.com/rambo/rambo/bench/internal/workload"
)

// rates measures the error rate of Bloom blocks, on random k-mers, beside the one that --fpr asked for.
func rates(l *lab.Lab, r *record) error {
	const unrelated = 20_000
	queries, err := l.Write("unrelated.fa", bytes.Join(workload.RandomRecords(workload.Seeded(1), unrelated, workload.K), nil))
	if err != nil {
		return err
	}
	for _, trial := range []struct {
		workload string
		rate     float64
	}{{workload.Genomes, 1e-2}, {workload.Strains, 1e-4}, {workload.Many, 1e-6}} {
		asked := l.Ramboctl.With(fmt.Sprint("--fpr ", trial.rate), "--exact=never", fmt.Sprint("--fpr=", trial.rate))
		err := survey(l, r, trial.workload, []tool.Tool{asked}, func(x *lab.Index, _ workload.Collection) error {
			found, err := l.WithStats(l.Query(x, queries))
			x.Figures[results.AskedRate] = trial.rate
			x.Figures[results.MeasuredRate] = float64(found.Stats.Hits) / unrelated / float64(x.Documents)
			return err
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// giants adds to many five documents of a thousand times its median length.
func giants(l *lab.Lab, r *record) error {
	many, err := l.Reference(workload.Many)
	if err != nil {
		return err
	}
	paths, err := many.Paths()
	if err != nil {
		return err
	}
	var large []string
	for i, record := range workload.RandomRecords(workload.Seeded(2), 5, 1000*l.Recipe(workload.Many).Length) {
		path, err := l.Write(fmt.Sprintf("giant%d.fa", i), record)
		if err != nil {
			return err
		}
		large = append(large, path)
	}
	// Random DNA has next to no repeats, so its bytes stand for its terms.
	usualBytes, usualErr := files.Size(paths...)
	largeBytes, largeErr := files.Size(large...)
	both, err := l.Listed("many and giants", slices.Concat(paths, large)...)
	if err := errors.Join(usualErr, largeErr, err); err != nil {
		return err
	}
	r.Figures[results.GiantShare] = float64(largeBytes) / float64(usualBytes)
	bloom := []tool.Tool{l.Ramboctl.BloomOnly()}
	return errors.Join(surveyOf(l, r, many, bloom, costOnly), surveyOf(l, r, both, bloom, costOnly))
}

var offeredSize = regexp.MustCompile(`smallest useful size is (\d+) bytes`)

// smallest builds at the size that the refusal of a tiny --max-size offers.
func smallest(l *lab.Lab, r *record) error {
	c, err := smallDocuments(4096)(l)
	if err != nil {
		return err
	}
	_, err = l.Run(l.Ramboctl.Command("plan", "--list", c.List(), "--max-size", "1M"))
	refusal, refused := errors.AsType[*process.ExitError](err)
	if !refused || !offeredSize.MatchString(refusal.Stderr) {
		return errors.Join(errors.New("--max-size 1M was not refused with a size that works"), err)
	}
	size := offeredSize.FindStringSubmatch(refusal.Stderr)[1]
	return surveyOf(l, r, c, []tool.Tool{l.Ramboctl.With("--max-size "+size, "--max-size", size)}, func(x *lab.Index, c workload.Collection) error {
		return l.Check(x, c, fewQueries, allSets...)
	})
}
