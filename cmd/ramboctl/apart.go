package main

import (
	"os"
	"slices"

	"github.com/rambo/rambo/engine"
	"github.com/rambo/rambo/internal/input"
	"github.com/rambo/rambo/internal/store"
)

// checkApart fails if an output that the command writes itself, and the engine never hears of, is one of the inputs.
// It cannot look into a list that is a pipe, which can be read only once.
func (f *buildFlags) checkApart(in engine.Inputs) error {
	if !isRegular(f.output) {
		return nil
	}
	lists := slices.DeleteFunc(slices.Clone(in.Lists), func(list string) bool { return !isRegular(list) })
	// Whatever is wrong with the inputs is reported when they are read.
	sources, _ := input.Resolve(in.Paths, lists, input.Config{Alphabet: f.options.Alphabet, SkipBad: true})
	return store.CheckApart(f.output, slices.Concat(in.Paths, in.Lists, input.FilesOf(sources), []string{f.stopWords})...)
}

func isRegular(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}
