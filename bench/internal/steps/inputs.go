package steps

import (
	"errors"

	"github.com/rambo/rambo/bench/internal/files"
	"github.com/rambo/rambo/bench/internal/lab"
	"github.com/rambo/rambo/bench/internal/process"
	"github.com/rambo/rambo/bench/internal/results"
	"github.com/rambo/rambo/bench/internal/tool"
	"github.com/rambo/rambo/bench/internal/workload"
)

func fiftyRelatives(l *lab.Lab) (workload.Collection, error) {
	recipe := l.Recipe(workload.Species)
	recipe.Docs = 50
	return l.Collect("assemblies", recipe.Source())
}

var sequenced = derived(fiftyRelatives, " as reads", func(_ *lab.Lab, paths []string) workload.Source {
	return workload.Sequence(paths, 30, 0.005)
})

// readSets indexes 50 related genomes as assemblies, and as 30-fold reads with 0.5% errors.
func readSets(l *lab.Lab, r *record) error {
	ctl := l.Ramboctl
	if err := (need{open: fiftyRelatives}).survey(l, r, []tool.Tool{ctl.Default(), ctl.BloomOnly()}, costOnly); err != nil {
		return err
	}
	return need{open: sequenced}.survey(l, r, []tool.Tool{
		ctl.With("--min-count 3", "--min-count=3"), ctl.Default(), ctl.BloomOnly(),
		ctl.With("--exact never --min-count 3", "--exact=never", "--min-count=3"),
	}, costOnly)
}

// gzipNeeds has pairs: plain files, and then the same compressed. Compressing DNA is slow, so these are parts of workloads.
func gzipNeeds() (needs []need) {
	someGenomes := derived(reference(workload.Genomes), "-1024", func(_ *lab.Lab, paths []string) workload.Source {
		return workload.Existing(paths[:1024]...)
	})
	for _, plain := range []opener{someGonococci.open, someGenomes} {
		packed := derived(plain, ", gzip", func(_ *lab.Lab, paths []string) workload.Source { return workload.Gzipped(paths) })
		needs = append(needs, need{open: plain}, need{open: packed})
	}
	return needs
}

// gzipped builds from plain and from compressed files, beside one pass of ramboctl's own decompressor on as many threads.
func gzipped(l *lab.Lab, r *record) error {
	inflate, err := l.Compile(".", "./inflate")
	if err != nil {
		return err
	}
	for i, n := range gzipNeeds() {
		err := n.survey(l, r, []tool.Tool{l.Ramboctl.Default()}, func(x *lab.Index, c workload.Collection) error {
			// These builds are short, so each is the median of some.
			paths, pathsErr := c.Paths()
			build, err := x.Maker.Build(c, l.Scratch("again"), "")
			if err := errors.Join(pathsErr, err, files.Warm(paths...)); err != nil {
				return err
			}
			if x.Build, err = l.Time(build[0].With("--force")); err != nil || i%2 == 0 {
				return err
			}
			pass, err := l.Time(process.New(inflate, "-j", tool.BuildThreads).With(paths...))
			x.Searches[results.Inflating] = results.Search{Queries: 1, Usage: pass}
			return err
		})
		if err != nil {
			return err
		}
	}
	return nil
}
