//go:build unix

package simd

import (
	"os"
	"testing"

	"golang.org/x/sys/unix"
)

// fenced returns memory between two pages that fault when touched.
func fenced(t *testing.T, size int) []byte {
	t.Helper()
	page := os.Getpagesize()
	all, err := unix.Mmap(-1, 0, size+2*page, unix.PROT_NONE, unix.MAP_ANON|unix.MAP_PRIVATE)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if err := unix.Munmap(all); err != nil {
			t.Error(err)
		}
	})
	inside := all[page:][:size]
	if err := unix.Mprotect(inside, unix.PROT_READ|unix.PROT_WRITE); err != nil {
		t.Fatal(err)
	}
	return inside
}

func TestKernelsStayInsideTheirSlices(t *testing.T) {
	const size = 1 << 17
	fields := [][]byte{fenced(t, size), fenced(t, size), fenced(t, size)}
	eachSet(t, func(t *testing.T, s *Set, _ kernels) {
		for side, against := range map[string]func(field []byte, n int) []byte{
			"before": func(field []byte, n int) []byte { return field[:n] },
			"after":  func(field []byte, n int) []byte { return field[size-n:] },
		} {
			sweep(func(name string, c call) {
				free := fields
				place := func(n, _ int) (slice, around []byte) {
					slice, free = against(free[0], n), free[1:]
					return slice, slice
				}
				if cause := panicOf(func() { c.run(s, 1, place) }); cause != nil {
					t.Fatalf("%s with a fence %s each slice: %v", name, side, cause)
				}
			})
		}
	})
}

// The test above means nothing unless a fence stops assembly too.
func TestFencesFault(t *testing.T) {
	const size = 1 << 16
	field := fenced(t, size)
	eachSet(t, func(t *testing.T, s *Set, _ kernels) {
		tooLong := field[size-63 : size+1]
		if panicOf(func() { s.And(make([]byte, 64), tooLong, tooLong) }) == nil {
			t.Fatal("reading one byte of the fence did not fault")
		}
	})
}
