// Package steps has the experiments. Each builds and searches some indexes in a lab, and returns what it measured.
package steps

import (
	"errors"
	"fmt"
	"log"
	"slices"
	"strings"

	"github.com/rambo/rambo/bench/internal/lab"
	"github.com/rambo/rambo/bench/internal/results"
	"github.com/rambo/rambo/bench/internal/tool"
	"github.com/rambo/rambo/bench/internal/workload"
)

// A Step is one experiment.
type Step struct {
	name    string
	measure func(*lab.Lab, *record) error
	slow    bool // it checks no answer that the others do not, so the quick run leaves it out
}

// A record gathers what a step measures.
type record struct{ results.Step }

func (r *record) add(x *lab.Index) { r.Indexes = append(r.Indexes, x.Index) }

var all = []Step{
	{workload.Gonococci, compare(workload.Gonococci), true},
	{workload.Species, compare(workload.Species), false},
	{workload.Archive, compare(workload.Archive), false},
	{workload.Genomes, compare(workload.Genomes), false},
	{workload.Strains, compare(workload.Strains), false},
	{workload.Many, compare(workload.Many), true},
	{results.Formats, formats, false},
	{results.Serve, serve, false},
	{results.Resistance, resistance, false},
	{results.ReadSets, readSets, false},
	{results.Shards, shards(workload.Archive, tool.Ramboctl.Default), false},
	{results.BloomShards, shards(workload.Strains, tool.Ramboctl.BloomOnly), false},
	{results.Adds, adds, false},
	{results.BloomAdds, bloomAdds, false},
	{results.Fold, fold, false},
	{results.Tenfold, tenfold(workload.Species), true},
	{results.TenfoldGenomes, tenfold(workload.Genomes), true},
	{results.Growth, growth, true},
	{results.Counts, largeCounts, false},
	{results.Streams, streams, false},
	{results.Oversize, oversize, false},
	{results.Cold, cold, false},
	{results.Locality, locality, false},
	{results.Kernels, kernels, true},
	{results.Rates, rates, true},
	{results.Giants, giants, true},
	{results.Smallest, smallest, true},
	{results.Layouts, layouts, false},
	{results.Hashing, hashing, false},
	{results.OtherPeers, otherPeers, true},
	{results.Paper, paper, false},
	{results.Text, text, false},
}

// Names returns the names of all steps.
func Names() (names []string) {
	for _, s := range all {
		names = append(names, s.name)
	}
	return names
}

// ErrUnknown says that a name is no step's.
var ErrUnknown = errors.New("there is no such step; see -help")

// Choose returns the named steps in that order or, for no names, all those of a full or a quick run.
func Choose(names []string, quick bool) (chosen []Step, err error) {
	if len(names) == 0 {
		return slices.DeleteFunc(slices.Clone(all), func(s Step) bool { return quick && s.slow }), nil
	}
	for _, name := range names {
		i := slices.Index(Names(), name)
		if i < 0 {
			return nil, fmt.Errorf("%q: %w", name, ErrUnknown)
		}
		chosen = append(chosen, all[i])
	}
	return chosen, nil
}

// Run performs the steps, and gives keep the results of each that ran to its end with right answers.
// One that fails, or lacks its real data, does not stop the others.
func Run(l *lab.Lab, chosen []Step, keep func(name string, measured results.Step) error) error {
	var failed []string
	for _, s := range chosen {
		if err := l.Context().Err(); err != nil {
			return err
		}
		log.Print("step ", s.name)
		switch measured, err := s.perform(l); {
		case errors.Is(err, workload.ErrAbsent):
			log.Print("skipped: ", err)
		case err != nil:
			log.Print("FAILED: ", err)
			failed = append(failed, s.name)
		default:
			if err := keep(s.name, measured); err != nil {
				return err
			}
		}
	}
	if len(failed) > 0 {
		return fmt.Errorf("these steps failed: %s", strings.Join(failed, ", "))
	}
	return nil
}

func (s Step) perform(l *lab.Lab) (results.Step, error) {
	r, faults := record{results.Step{Figures: results.Figures{}}}, l.Faults
	err := l.WithScratch(func() (err error) {
		if r.Run, err = l.Describe(); err != nil {
			return err
		}
		return s.measure(l, &r)
	})
	if l.Faults > faults {
		return r.Step, errors.Join(err, fmt.Errorf("%d checks found wrong answers", l.Faults-faults))
	}
	return r.Step, err
}
