package format

import "testing"

func TestScansSeeEveryPlace(t *testing.T) {
	for n := 2; n < 14; n++ {
		for at := range n {
			values := make([]uint32, n)
			if values[at] = 7; greatest(values, 1) != 8 || ascending(values) != (at == n-1) {
				t.Errorf("%v: the greatest is %d, and ascending is %t", values, greatest(values, 0), ascending(values))
			}
		}
	}
}
