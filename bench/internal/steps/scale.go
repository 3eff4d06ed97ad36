package steps

import (
	"bytes"
	"errors"
	"fmt"
	"os"

	"github.com/rambo/rambo/bench/internal/files"
	"github.com/rambo/rambo/bench/internal/lab"
	"github.com/rambo/rambo/bench/internal/peer"
	"github.com/rambo/rambo/bench/internal/process"
	"github.com/rambo/rambo/bench/internal/results"
	"github.com/rambo/rambo/bench/internal/tool"
	"github.com/rambo/rambo/bench/internal/workload"
)

// tenfold builds a workload, and one with ten times its documents, under a cap on memory.
func tenfold(name string) func(*lab.Lab, *record) error {
	return func(l *lab.Lab, r *record) error {
		capped := []tool.Tool{l.Ramboctl.With("--memory 1G", "--memory=1G")}
		if err := survey(l, r, name, capped, costOnly); err != nil {
			return err
		}
		return need{open: timesTen(name)}.survey(l, r, capped, costOnly)
	}
}

func timesTen(name string) opener {
	return func(l *lab.Lab) (workload.Collection, error) {
		recipe := l.Recipe(name)
		recipe.Docs *= 10
		return l.Collect(name+" times ten", recipe.Source())
	}
}

// smallDocuments opens the many workload with fewer documents.
func smallDocuments(documents int) opener {
	return func(l *lab.Lab) (workload.Collection, error) {
		recipe := l.Recipe(workload.Many)
		recipe.Docs = documents
		return l.Collect(fmt.Sprint(workload.Many, "-", documents), recipe.Source())
	}
}

func growthNeeds() (needs []need) {
	for _, documents := range []int{256, 1024, 4096, 16_384} {
		needs = append(needs, need{open: smallDocuments(documents), peers: []tool.Tool{peer.COBS()}})
	}
	return needs
}

// growth follows the time for a read as the documents grow in number. The many step supplies the last point.
func growth(l *lab.Lab, r *record) error {
	return surveyAll(l, r, growthNeeds(), timeOnly(l, workload.Reads))
}

// largeCounts builds from a million records of 300 bases, and from more files than may be open.
func largeCounts(l *lab.Lab, r *record) error {
	records := workload.RandomRecords(workload.Seeded(4), l.Scaled(1_000_000, 5000), 300)
	path, err := l.Write("million.fa", bytes.Join(records, nil))
	if err != nil {
		return err
	}
	c, err := l.Listed("a million records", path)
	if err != nil {
		return err
	}
	usage, err := l.Run(l.Ramboctl.Command("plan", "--per-record", "--list", c.List(), "-j", tool.BuildThreads))
	if err != nil {
		return err
	}
	r.Figures[results.PlanSeconds] = usage.Seconds()
	if err := surveyOf(l, r, c, []tool.Tool{l.Ramboctl.With("--per-record", "--per-record")}, findLast(l, records)); err != nil {
		return err
	}

	records = records[:len(records)/10]
	paths := make([]string, len(records))
	for d, record := range records {
		if paths[d], err = l.Write(fmt.Sprintf("files/%d.fa", d), record); err != nil {
			return err
		}
	}
	if c, err = l.Listed("100,000 files", paths...); err != nil {
		return err
	}
	usual := l.Ramboctl.Default()
	limited := madeBy(usual, "256 files open at most", func(c workload.Collection, path, temp string) ([]process.Command, error) {
		commands, err := usual.Build(c, path, temp)
		for i := range commands {
			commands[i].OpenFiles = 256
		}
		return commands, err
	})
	return surveyOf(l, r, c, []tool.Tool{limited}, findLast(l, records))
}

// findLast returns the measure that times one query: the last record, which is a document named by its number.
func findLast(l *lab.Lab, records [][]byte) measure {
	return func(x *lab.Index, _ workload.Collection) error {
		last := len(records) - 1
		query, err := l.Write("record.fa", records[last])
		if err := errors.Join(err, files.Warm(x.Path)); err != nil {
			return err
		}
		usage, err := l.Time(l.Query(x, query))
		if err != nil {
			return err
		}
		x.Searches[results.OneRecord] = results.Search{Queries: 1, Usage: usage}
		return l.ExpectHit(x, fmt.Sprintf("%d\t%[1]d", last))
	}
}

// streams checks that neither the number nor the length of queries is limited by memory. That is taken from the
// kernel, since the heap that --stats reports moves in steps of megabytes and is the program's own word.
func streams(l *lab.Lab, r *record) error {
	const length = 5_000_000
	c, err := l.Reference(workload.Genomes)
	if err != nil {
		return err
	}
	paths, err := c.Paths()
	if err != nil {
		return err
	}
	genome, err := l.Write("whole.fa", workload.Record("whole", workload.RandomDNA(workload.Seeded(5), length)))
	if err != nil {
		return err
	}
	q, err := c.Queries(workload.Reads, 0)
	if err != nil {
		return err
	}
	reads, err := os.ReadFile(q.Path)
	if err != nil {
		return err
	}
	if c, err = l.Listed("genomes and a whole one", append(paths, genome)...); err != nil {
		return err
	}
	return surveyOf(l, r, c, []tool.Tool{l.Ramboctl.Default()}, func(x *lab.Index, _ workload.Collection) error {
		stream := func(name, path string, queries int) error {
			search := l.Query(x, path)
			search.WatchAnon = true
			usage, err := l.Run(search)
			x.Searches[name] = results.Search{Queries: queries, Usage: usage}
			return err
		}
		for name, times := range map[string]int{workload.Reads: 1, results.RepeatedReads: 100} {
			path, err := l.Write("reads.fa", bytes.Repeat(reads, times))
			if err != nil {
				return err
			}
			if err := stream(name, path, times*q.Count); err != nil {
				return err
			}
		}
		if err := stream(results.OneRecord, genome, 1); err != nil {
			return err
		}
		return l.ExpectHit(x, fmt.Sprintf("whole\twhole\t%d\t%[1]d", length-workload.K+1))
	})
}
