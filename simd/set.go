// Package simd holds the kernels that an index is built and searched with. They work on matrices of bits in byte
// slices: bit j of a row is bit j%8 of its byte j/8, and a row's width is 1, 2, 4, 8, 16, 32 or a multiple of 64 bytes.
//
// Every kernel exists in portable Go, which the noasm build tag leaves as the only set, and for amd64. Those on rows
// exist for NEON too. The AVX-512 set shares Accumulate, PackBases and Kmers with AVX2.
// Kernels take slices at any alignment, touch nothing outside them, do not allocate, and panic when misused.
package simd

import (
	"fmt"
	"os"
	"slices"
)

//go:generate go run -C _gen . -set avx2 -pkg simd -out ../avx2_amd64.s -stubs ../avx2_amd64.go
//go:generate go run -C _gen . -set avx512 -pkg simd -out ../avx512_amd64.s -stubs ../avx512_amd64.go

// isa is an instruction set. Of those that one processor has, the later is the faster.
type isa int

const (
	generic isa = iota
	avx2
	avx512
	neon
)

var names = []string{generic: "generic", avx2: "avx2", avx512: "avx512", neon: "neon"}

// Set is the kernels of one instruction set. It is safe for concurrent use.
type Set struct {
	// A switch on this picks the kernel: calls through function values would move every argument to the heap.
	isa isa
}

// Select returns the set that the environment variable RAMBO_SIMD names, or else the fastest that the processor has.
func Select() (*Set, error) {
	name := os.Getenv("RAMBO_SIMD")
	if name == "" {
		return &Set{slices.Max(available())}, nil
	}
	s, err := Named(name)
	if err != nil {
		return nil, fmt.Errorf("RAMBO_SIMD: %w", err)
	}
	return s, nil
}

// Named returns the set called generic, avx2, avx512 or neon. It fails if the processor or the build lacks that set.
func Named(name string) (*Set, error) {
	i := isa(slices.Index(names, name))
	if i < 0 {
		return nil, fmt.Errorf("unknown kernel set %q: want generic, avx2, avx512 or neon", name)
	}
	if !slices.Contains(available(), i) {
		return nil, fmt.Errorf("this processor or build lacks the %s kernels", name)
	}
	return &Set{i}, nil
}

// Name returns the name that Named knows the set by.
func (s *Set) Name() string { return names[s.isa] }
