package serve

import (
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/synctest"
)

func TestALogThatIsNotReadLosesLinesAndSaysHowMany(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		const lines = 10_000
		line := strings.Repeat("x", 1023) + "\n"
		r, w := io.Pipe()
		backlog := NewBacklog()
		backlog.Start(w, func(dropped int) { fmt.Fprintf(backlog, "dropped %d\n", dropped) })
		for range lines {
			fmt.Fprint(backlog, line)
		}
		go func() {
			backlog.Close()
			_ = w.Close()
		}()
		log, err := io.ReadAll(r)
		must(t, err)
		kept := strings.Count(string(log), line)
		if rest := string(log[kept*len(line):]); kept == 0 || rest != fmt.Sprintf("dropped %d\n", lines-kept) {
			t.Errorf("%d lines came, and then %q", kept, rest)
		}
	})
}
