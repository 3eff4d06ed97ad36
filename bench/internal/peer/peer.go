// Package peer runs the programs that ramboctl is compared with, each at its own defaults for k=31.
package peer

import (
	"fmt"
	"strconv"

	"github.com/rambo/rambo/bench/internal/process"
	"github.com/rambo/rambo/bench/internal/workload"
)

// memoryCap bounds a peer's address space, so that one that runs away fails before the machine does.
const memoryCap = 12 << 30

var (
	k         = strconv.Itoa(workload.K)
	threshold = fmt.Sprint(workload.UsualThreshold / 100.0)
	tab       = []byte("\t")
)

func capped(args ...string) process.Command {
	// Raptor's argument parser would otherwise ask its authors' server for updates.
	return process.Command{Args: args, MemoryCap: memoryCap, Env: []string{"SHARG_NO_VERSION_CHECK=1"}}
}
