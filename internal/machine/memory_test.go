package machine

import "testing"

func TestJobMemory(t *testing.T) {
	for available, want := range map[uint64]int64{0: 4 << 30, 200 << 20: 150 << 20, 4 << 30: 3 << 30, 1 << 40: 4 << 30} {
		if got := jobMemory(available); got != want {
			t.Errorf("%d bytes give a job %d, want %d", available, got, want)
		}
	}
}
