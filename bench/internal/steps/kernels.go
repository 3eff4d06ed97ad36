package steps

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/rambo/rambo/bench/internal/files"
	"github.com/rambo/rambo/bench/internal/lab"
	"github.com/rambo/rambo/bench/internal/process"
	"github.com/rambo/rambo/bench/internal/results"
	"github.com/rambo/rambo/bench/internal/tool"
	"github.com/rambo/rambo/bench/internal/workload"
)

func onKernels(set string, c process.Command) process.Command {
	c.Env = append(slices.Clip(c.Env), "RAMBO_SIMD="+set)
	return c
}

// kernelSets returns the sets that ramboctl accepts on this processor.
func kernelSets(l *lab.Lab, x *lab.Index) (sets []string, err error) {
	for _, set := range []string{"generic", "avx2", "avx512", "neon"} {
		_, err := l.Run(onKernels(set, l.Ramboctl.Command("inspect", x.Path)))
		if err == nil {
			sets = append(sets, set)
		} else if _, refused := errors.AsType[*process.ExitError](err); !refused || set == "generic" {
			return nil, err
		}
	}
	return sets, nil
}

// agree repeats a twentieth of each search on every kernel set and on three threads, and compares the bytes printed.
func agree(l *lab.Lab, x *lab.Index, c workload.Collection) error {
	sets, err := kernelSets(l, x)
	if err != nil {
		return err
	}
	for set, s := range x.Searches {
		q, err := c.Queries(set, s.Queries/l.Scaled(20, 1))
		if err != nil {
			return err
		}
		search, outputs := l.Query(x, q.Path), map[string][]string{}
		repeats := map[string]process.Command{"3 threads": search.With("-j", "3")}
		for _, kernels := range sets {
			repeats[kernels] = onKernels(kernels, search)
		}
		for name, repeat := range repeats {
			if _, err := l.Run(repeat); err != nil {
				return err
			}
			digest, err := files.Digest(l.Hits())
			if err != nil {
				return err
			}
			outputs[digest] = append(outputs[digest], name)
		}
		l.Expect(len(outputs) == 1, fmt.Sprintf("%s, %s, %s: the output differs between %v", c.Name, x.Tool, set, slices.Collect(maps.Values(outputs))))
	}
	return nil
}

// kernels times reads on Bloom blocks by kernel set and thread count, beside the machine's time for a random row.
func kernels(l *lab.Lab, r *record) error {
	program, err := l.Compile(".", "./randomrows")
	if err != nil {
		return err
	}
	if r.Figures[results.RowLimit], err = lab.Decode[float64](l, process.New(program)); err != nil {
		return err
	}
	return survey(l, r, workload.Genomes, []tool.Tool{l.Ramboctl.BloomOnly()}, func(x *lab.Index, c workload.Collection) error {
		q, err := c.Queries(workload.Reads, 0)
		if err != nil {
			return err
		}
		sets, err := kernelSets(l, x)
		if err != nil {
			return err
		}
		if err := l.Evaluate(x, c, workload.Reads); err != nil {
			return err
		}
		search, plain := l.Query(x, q.Path), x.Searches[workload.Reads]
		counted, err := l.WithStats(search)
		if err != nil {
			return err
		}
		plain.Stats = counted.Stats
		x.Searches[workload.Reads] = plain

		variants := map[string]process.Command{results.TwoThreads: search.With("-j", "2")}
		for _, set := range sets {
			variants[set] = onKernels(set, search)
		}
		for condition, variant := range variants {
			usage, err := l.Time(variant)
			if err != nil {
				return err
			}
			x.Searches[results.Variant(workload.Reads, condition)] = results.Search{Queries: q.Count, Usage: usage}
		}
		return nil
	})
}
