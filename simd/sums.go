package simd

// Accumulate replaces each number by the sum, modulo 2^32, of those up to it, and returns the greatest of the sums.
func (s *Set) Accumulate(numbers []uint32) uint32 {
	done, sum, most := s.accumulateVectors(numbers)
	for i, number := range numbers[done:] {
		sum += number
		numbers[done+i], most = sum, max(most, sum)
	}
	return most
}
