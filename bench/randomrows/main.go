// Randomrows prints the nanoseconds that one thread needs to read a random cache line of 512 MB, in the better size of page.
// The addresses do not depend on what is read, so the processor overlaps as many misses as it can.
package main

import (
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"time"

	"golang.org/x/sys/unix"
)

const (
	size  = 512 << 20
	line  = 64
	reads = 1 << 22
)

func main() {
	fmt.Printf("%.2f\n", min(measure(unix.MADV_HUGEPAGE), measure(unix.MADV_NOHUGEPAGE)))
}

func measure(advice int) float64 {
	memory, err := unix.Mmap(-1, 0, size, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE|unix.MAP_ANON)
	if err == nil {
		err = unix.Madvise(memory, advice)
	}
	if err != nil {
		log.Fatal(err)
	}
	for i := 0; i < size; i += line {
		memory[i] = 1
	}
	offsets, best := make([]uint32, reads), math.Inf(1)
	for range 5 {
		for i := range offsets {
			offsets[i] = rand.Uint32N(size/line) * line
		}
		start, sum := time.Now(), 0
		for _, offset := range offsets {
			sum += int(memory[offset])
		}
		best = min(best, float64(time.Since(start))/float64(sum))
	}
	return best
}
