package process

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"time"
)

// measure runs child, which inherits the limits that it sets on this process.
func measure(child *exec.Cmd, c Command) (Usage, error) {
	for resource, limit := range map[int]uint64{syscall.RLIMIT_AS: c.MemoryCap, syscall.RLIMIT_NOFILE: c.OpenFiles} {
		if limit == 0 {
			continue
		}
		if err := syscall.Setrlimit(resource, &syscall.Rlimit{Cur: limit, Max: limit}); err != nil {
			return Usage{}, err
		}
	}
	start := time.Now()
	if err := child.Start(); err != nil {
		return Usage{}, err
	}
	done, anon := make(chan struct{}), make(chan int64, 1)
	if c.WatchAnon {
		go func() { anon <- peakAnon(child.Process.Pid, done) }()
	} else {
		anon <- 0
	}
	err := child.Wait()
	wall := time.Since(start)
	close(done)
	if err != nil {
		return Usage{}, err
	}
	state := child.ProcessState
	used, ok := state.SysUsage().(*syscall.Rusage)
	if !ok {
		return Usage{}, errors.New("the system reported no resource usage")
	}
	return Usage{wall.Seconds(), (state.UserTime() + state.SystemTime()).Seconds(), used.Maxrss << 10, <-anon, used.Inblock * 512}, nil
}

// peakAnon samples a process's anonymous memory until done. The kernel's own peak counts mapped files too.
func peakAnon(pid int, done <-chan struct{}) (peak int64) {
	for tick := time.Tick(20 * time.Millisecond); ; {
		select {
		case <-done:
			return peak
		case <-tick:
		}
		status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid)) // the process may have just ended
		_, rest, _ := strings.Cut(string(status), "RssAnon:")
		var kibibytes int64
		if _, err := fmt.Sscan(rest, &kibibytes); err == nil {
			peak = max(peak, kibibytes<<10)
		}
	}
}
