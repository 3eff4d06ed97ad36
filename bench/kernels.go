package main

import (
	"errors"
	"slices"

	"github.com/rambo/rambo/bench/internal/process"
	"github.com/rambo/rambo/bench/internal/workload"
)

func onKernels(set string, c process.Command) process.Command {
	c.Env = append(c.Env, "RAMBO_SIMD="+set)
	return c
}

// kernelSets returns the sets that ramboctl accepts on this processor.
func (l *lab) kernelSets(x index) []string {
	return slices.DeleteFunc([]string{"generic", "avx2", "avx512", "neon"}, func(set string) bool {
		_, _, err := onKernels(set, l.ctl("inspect", x.path)).Run(l.ctx, nil)
		_, refused := errors.AsType[*process.ExitError](err)
		if !refused || set == "generic" {
			check(err)
		}
		return refused
	})
}

// An agreement counts the searches that were repeated on another kernel set or thread count.
type agreement struct {
	Kernels  []string `json:"kernels"`
	Repeats  int      `json:"repeats"`
	Differed int      `json:"differed"`
}

// compare repeats a twentieth of the queries that were scored on every kernel set and on several threads.
func (a *agreement) compare(l *lab, x index, c workload.Collection, scored outcome) {
	a.Kernels = l.kernelSets(x)
	for set, s := range scored.Searches {
		queries := must(c.Queries(set, s.Queries/l.scaled(20, 1))).Path
		l.run(l.query(x, queries))
		want := digest(l.hits())
		a.repeat(l, l.query(x, queries, "-j", "3"), want)
		for _, kernels := range a.Kernels {
			a.repeat(l, onKernels(kernels, l.query(x, queries)), want)
		}
	}
}

func (a *agreement) repeat(l *lab, c process.Command, want string) {
	l.run(c)
	a.check(l, c, want)
}

// check compares the output of c, which has just run, with a digest.
func (a *agreement) check(l *lab, c process.Command, want string) {
	a.Repeats++
	if !l.expect(digest(l.hits()) == want, "step %s: %v %v printed other bytes", l.step, c.Env, c.Args) {
		a.Differed++
	}
}
