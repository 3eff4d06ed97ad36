package main

// Flag values check themselves as they are parsed, so that a wrong one is wrong usage and names its flag.
// Their zero means "not given", and prints as nothing so that help shows no default.

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/dustin/go-humanize/english"
	"github.com/spf13/cobra"
)

// A sizeValue is a flag that holds a number of bytes. 1G is 10^9 and 1Gi is 2^30.
type sizeValue int64

func (s *sizeValue) Set(text string) error {
	size, err := humanize.ParseBytes(text)
	if err != nil || size == 0 || size > math.MaxInt64 {
		return errors.New("want a size such as 512M, 2G or 1.5Ti")
	}
	*s = sizeValue(size)
	return nil
}

func (s *sizeValue) String() string {
	if *s == 0 {
		return ""
	}
	return sizeText(int64(*s))
}

func (*sizeValue) Type() string { return "size" }

// A countValue is a flag that holds a whole number of at least 1.
type countValue[T int | int64] struct{ target *T }

func newCount[T int | int64](target *T) countValue[T] { return countValue[T]{target} }

func (c countValue[T]) Set(text string) error {
	count, err := strconv.ParseInt(text, 10, 64)
	if err != nil || count < 1 {
		return errors.New("want a whole number of at least 1")
	}
	*c.target = T(count)
	return nil
}

func (c countValue[T]) String() string {
	if *c.target == 0 {
		return ""
	}
	return strconv.FormatInt(int64(*c.target), 10)
}

func (countValue[T]) Type() string { return "int" }

// A chanceValue is a flag that holds a probability other than 0 and 1.
type chanceValue float64

func (c *chanceValue) Set(text string) error {
	chance, err := strconv.ParseFloat(text, 64)
	if err != nil || !(chance > 0 && chance < 1) {
		return errors.New("want a number between 0 and 1, such as 0.01 or 1e-5")
	}
	*c = chanceValue(chance)
	return nil
}

func (c *chanceValue) String() string {
	if *c == 0 {
		return ""
	}
	return fmt.Sprint(float64(*c))
}

func (*chanceValue) Type() string { return "float" }

// A choiceValue is a flag that holds one of a few values, each named as fmt prints it.
type choiceValue[T comparable] struct {
	target  *T
	choices []T
	names   []string
}

// addChoice adds a flag whose help lists its choices, and whose value the shell completes.
func addChoice[T comparable](cmd *cobra.Command, target *T, name, usage string, choices ...T) {
	value := &choiceValue[T]{target: target, choices: choices}
	for _, choice := range choices {
		value.names = append(value.names, fmt.Sprint(choice))
	}
	cmd.Flags().Var(value, name, usage+": "+english.WordSeries(value.names, "or"))
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(value.names, cobra.ShellCompDirectiveNoFileComp)))
}

func (c *choiceValue[T]) Set(text string) error {
	i := slices.Index(c.names, strings.ToLower(text))
	if i < 0 {
		return errors.New("want " + english.WordSeries(c.names, "or"))
	}
	*c.target = c.choices[i]
	return nil
}

func (c *choiceValue[T]) String() string {
	if i := slices.Index(c.choices, *c.target); i >= 0 {
		return c.names[i]
	}
	return ""
}

func (*choiceValue[T]) Type() string { return "name" }

// completeIndex completes a first argument that names an index, and any file after it.
func completeIndex(_ *cobra.Command, args []string, _ string) ([]cobra.Completion, cobra.ShellCompDirective) {
	if len(args) > 0 {
		return nil, cobra.ShellCompDirectiveDefault
	}
	return []cobra.Completion{"rambo"}, cobra.ShellCompDirectiveFilterFileExt
}
