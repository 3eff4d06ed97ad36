//go:build unix

package main

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

func TestInterruptedBuildLeavesNothing(t *testing.T) {
	for _, test := range []struct {
		signal        syscall.Signal
		state, stderr string
	}{
		{syscall.SIGINT, "exit status 1", "ramboctl: interrupted\n"},
		{syscall.SIGTERM, "exit status 1", "ramboctl: interrupted\n"},
		{syscall.SIGKILL, "signal: killed", ""},
	} {
		t.Run(test.signal.String(), func(t *testing.T) {
			folder := t.TempDir()
			index := filepath.Join(folder, "x.rambo")
			if err := os.WriteFile(index, []byte("the old index"), 0o666); err != nil {
				t.Fatal(err)
			}
			ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
			defer cancel()
			cmd := exec.CommandContext(ctx, "ramboctl", "build", "-o", index, "--force", "--temp-dir", folder, "-")
			var stderr strings.Builder
			cmd.Stderr = &stderr
			pipe, err := cmd.StdinPipe()
			if err == nil {
				err = cmd.Start()
			}
			// This is more than a pipe holds, so the build is under way once it is written. It then waits for more.
			if err == nil {
				_, err = pipe.Write([]byte(">endless\n" + strings.Repeat("GATTACA", 1<<20)))
			}
			if err == nil {
				err = cmd.Process.Signal(test.signal)
			}
			if err != nil {
				t.Fatal(err)
			}

			if err := cmd.Wait(); err == nil || err.Error() != test.state || stderr.String() != test.stderr {
				t.Errorf("it ended with %v and %q, want %s and %q", err, stderr.String(), test.state, test.stderr)
			}
			if entries, _ := os.ReadDir(folder); len(entries) != 1 {
				t.Errorf("the folder holds %v", entries)
			}
			if data, _ := os.ReadFile(index); string(data) != "the old index" {
				t.Errorf("the old index has become %.20q", data)
			}
		})
	}
}
