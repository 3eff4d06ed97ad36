// Package machine tells what the process may use.
package machine

import (
	"sync"

	"github.com/KimMachineGun/automemlimit/memlimit"
	"github.com/pbnjay/memory"
)

// Memory returns the machine's memory, or the limit of a container or a cluster job if that is less.
// It returns 0 if neither is known.
var Memory = sync.OnceValue(func() uint64 { return withinCgroup(memory.TotalMemory(), memlimit.FromCgroup) })

func withinCgroup(total uint64, cgroup memlimit.Provider) uint64 {
	if limit, err := cgroup(); err == nil && (limit < total || total == 0) {
		return limit
	}
	return total
}

// JobMemory returns what a job may use unless it is told otherwise.
func JobMemory() int64 { return jobMemory(Memory()) }

// jobMemory leaves a quarter for pages on their way to disk, which count against a cgroup too.
func jobMemory(available uint64) int64 {
	const usual = 4 << 30
	if available == 0 {
		return usual
	}
	return int64(min(usual, available/4*3))
}
