package input

import (
	"cmp"
	"runtime"

	"github.com/rambo/rambo/internal/input/decompress"
)

// Collect has nearly all the memory to itself. Later readings share it with the index that is being built, so a file
// whose compression needs more than they have is decoded once, by Collect.

const (
	defaultMemory = 1 << 30
	program       = 30e6    // the runtime, the code and the threads' buffers, as measured
	usualWindow   = 8 << 20 // of xz -6 and zstd -19, which any limit on memory allows one at a time
)

func (c *Config) memory() int64 { return cmp.Or(c.Memory, defaultMemory) }

func (c *Config) threads() int { return cmp.Or(c.Threads, runtime.GOMAXPROCS(0)) }

// collectingWindows returns the budget for Resolve and Collect.
func (c *Config) collectingWindows() *decompress.Budget {
	bytes := min(c.memory()/4*3, c.memory()-program)
	if c.MinCount > 1 {
		bytes = c.memory() / 4
	}
	return decompress.NewBudget(max(usualWindow, bytes), c.innerWindow())
}

// readingWindows returns the budget for Collection.Read.
func (c *Config) readingWindows() *decompress.Budget {
	return decompress.NewBudget(max(usualWindow, c.memory()/8), c.innerWindow())
}

func (c *Config) innerWindow() int64 { return max(usualWindow, c.memory()/8/int64(c.threads())) }

// isSmallWindow reports whether all the threads of a later reading can have such a window at once.
func (c *Config) isSmallWindow(bytes int64) bool {
	return bytes <= max(usualWindow, c.memory()/8)/int64(c.threads())
}
