package main

import (
	"errors"
	"math"

	"github.com/dustin/go-humanize"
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
		return "" // so that help shows no default
	}
	return humanize.Bytes(uint64(*s))
}

func (*sizeValue) Type() string { return "size" }
