package format

// Opening a million documents scans six million numbers. These loops take four at a time, where package slices takes one.

// greatest returns the greatest of the values, each with so much added modulo 2^32, or 0 if there are none.
func greatest(values []uint32, plus uint32) uint32 {
	var a, b uint32
	for ; len(values) >= 4; values = values[4:] {
		a, b = max(a, max(values[0]+plus, values[1]+plus)), max(b, max(values[2]+plus, values[3]+plus))
	}
	for _, value := range values {
		a = max(a, value+plus)
	}
	return max(a, b)
}

// ascending reports whether no value is below the one before.
func ascending[T uint32 | uint64](values []T) bool {
	for ; len(values) > 4; values = values[4:] {
		if values[0] > values[1] || values[1] > values[2] || values[2] > values[3] || values[3] > values[4] {
			return false
		}
	}
	for i := 1; i < len(values); i++ {
		if values[i-1] > values[i] {
			return false
		}
	}
	return true
}
