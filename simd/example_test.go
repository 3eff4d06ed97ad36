package simd_test

import (
	"fmt"
	"log"

	"github.com/rambo/rambo/simd"
)

// Find the columns that are set in at least two of three chosen rows.
func Example() {
	kernels, err := simd.Select()
	if err != nil {
		log.Fatal(err)
	}
	matrix := []byte{0b0000_0111, 0b1111_1111, 0b0000_0110, 0b1000_0100}
	rows, counts, mask := make([]byte, 3), make([]uint32, 8), make([]uint64, 1)
	kernels.Gather(rows, matrix, []uint64{0, 2, 3}, 1)
	kernels.Count(counts, rows, 1)
	kernels.AtLeast(mask, counts, 2)
	fmt.Printf("%v %08b\n", counts, mask[0])
	// Output: [1 2 3 0 0 0 0 1] 00000110
}
