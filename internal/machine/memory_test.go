package machine

import (
	"testing"

	"github.com/KimMachineGun/automemlimit/memlimit"
)

func TestJobMemory(t *testing.T) {
	for _, test := range []struct {
		total, limit uint64
		fault        error
		want         int64
	}{
		{fault: memlimit.ErrCgroupsNotSupported, want: 4 << 30},
		{total: 1 << 40, fault: memlimit.ErrNoLimit, want: 4 << 30},
		{total: 4 << 30, fault: memlimit.ErrNoCgroup, want: 3 << 30},
		{total: 1 << 40, limit: 200 << 20, want: 150 << 20},
		{total: 2 << 30, limit: 1 << 40, want: 1536 << 20},
		{limit: 200 << 20, want: 150 << 20},
	} {
		if got := jobMemory(withinCgroup(test.total, func() (uint64, error) { return test.limit, test.fault })); got != test.want {
			t.Errorf("%+v: a job gets %d", test, got)
		}
	}
}
