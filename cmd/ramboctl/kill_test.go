package main

import (
	"bytes"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/rambo/rambo/engine"
)

// A workshop is a folder in which ramboctl runs.
type workshop struct {
	*testing.T
	folder string
}

func (w workshop) must(err error) {
	w.Helper()
	if err != nil {
		w.Fatal(err)
	}
}

func (w workshop) path(name string) string { return filepath.Join(w.folder, name) }

func (w workshop) command(line string) *exec.Cmd {
	cmd := exec.CommandContext(w.Context(), "ramboctl", strings.Fields(line)...)
	cmd.Dir = w.folder
	return cmd
}

func (w workshop) run(line string) {
	w.Helper()
	if output, err := w.command(line).CombinedOutput(); err != nil {
		w.Fatalf("%s: %v: %s", line, err, output)
	}
}

// newWorkshop holds old.fa and new.fa, each of many records, and their indexes.
func newWorkshop(t *testing.T) workshop {
	w := workshop{t, t.TempDir()}
	random := rand.New(rand.NewPCG(1, 2))
	for _, name := range []string{"old", "new"} {
		var data []byte
		for record := range 20 {
			data = fmt.Appendf(data, "\n>%s%d\n", name, record)
			for range 5000 {
				data = append(data, "ACGT"[random.IntN(4)])
			}
		}
		w.must(os.WriteFile(w.path(name+".fa"), data, 0o666))
		w.run(fmt.Sprintf("build -o %s.rambo %[1]s.fa --per-record --layout cobs-classic --rows 500000", name))
	}
	return w
}

// answers returns every document's count for the start of every record, once the index has been verified.
func (w workshop) answers() string {
	w.Helper()
	_, err := engine.Verify(w.Context(), w.path("x.rambo"), engine.Resources{})
	w.must(err)
	index, err := engine.Open(w.path("x.rambo"))
	w.must(err)
	defer index.Close()
	var all strings.Builder
	for _, name := range []string{"old.fa", "new.fa"} {
		data, err := os.ReadFile(w.path(name))
		w.must(err)
		for line := range bytes.Lines(data) {
			if len(line) > 500 {
				result, err := index.Query(w.Context(), line[:500], engine.QueryOptions{Threshold: engine.AllDocuments})
				w.must(err)
				for _, hit := range result.Hits {
					fmt.Fprintln(&all, hit.Document, hit.Matched)
				}
			}
		}
	}
	return all.String()
}

// Kills go on until they have left each state that the command passes through, so they cannot all miss its work.
func TestRandomKills(t *testing.T) {
	const leastKills, mostRuns = 30, 2000
	for name, test := range map[string]struct {
		index, line string
		states      []string
	}{
		"add":       {"old", "add x.rambo new.fa --per-record", []string{"untouched", "old", "new"}},
		"remove":    {"old", "remove x.rambo old3 old7", []string{"untouched", "new"}},
		"stack":     {"old", "stack -o x.rambo --force x.rambo new.rambo", []string{"untouched", "new"}},
		"fold":      {"old", "fold x.rambo --times 2", []string{"untouched", "resumed"}},
		"add exact": {"exact", "add x.rambo new.fa --per-record", []string{"untouched", "new"}},
		// Its answers stay the same, so "old" is the compacted file.
		"compact": {"exact", "compact x.rambo", []string{"untouched", "old"}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			w, random, line, states := newWorkshop(t), rand.New(rand.NewPCG(3, 4)), test.line, test.states
			w.run("build -o exact.rambo old.fa --per-record --exact always")
			w.run("remove exact.rambo old5")
			original, err := os.ReadFile(w.path(test.index + ".rambo"))
			w.must(err)
			restore := func() { w.must(os.WriteFile(w.path("x.rambo"), original, 0o666)) }
			restore()
			before := w.answers()
			start := time.Now()
			w.run(line)
			longestDelay, after := time.Since(start), w.answers()
			if (after == before) != (name == "compact") {
				t.Fatalf("the answers have changed: %v", after != before)
			}

			for runs, kills := 0, 0; kills < leastKills || len(states) > 0; runs++ {
				if runs == mostRuns {
					t.Fatalf("%d runs brought %d kills, and none left the index %v", runs, kills, states)
				}
				restore()
				// The longest delay follows the machine's speed, so that kills keep landing all over the run.
				if !w.kill(line, time.Duration(random.Int64N(int64(longestDelay))), runs%2 == 1) {
					longestDelay = max(time.Microsecond, longestDelay-longestDelay/10)
					continue
				}
				kills, longestDelay = kills+1, longestDelay+longestDelay/50
				outcome := w.outcome(before, after)
				if left, _ := os.ReadFile(w.path("x.rambo")); bytes.Equal(left, original) {
					outcome = "untouched"
				}
				states = slices.DeleteFunc(states, func(state string) bool { return state == outcome })
			}
			restore()
			w.run(line)
			if left, _ := filepath.Glob(w.path(".*")); len(left) > 0 {
				t.Errorf("a whole run did not clear away %v", left)
			}
		})
	}
}

// kill runs a command, and reports whether it killed it: after a delay from its start or, since most of a run comes
// before its first write, a part of that delay after the index has been touched.
func (w workshop) kill(line string, delay time.Duration, onceTouched bool) bool {
	w.must(os.Chtimes(w.path("x.rambo"), time.Time{}, time.Unix(0, 0)))
	cmd := w.command(line)
	w.must(cmd.Start())
	ended := make(chan error, 1)
	go func() { ended <- cmd.Wait() }()
	if onceTouched {
		for delay /= 8; len(ended) == 0; time.Sleep(20 * time.Microsecond) {
			if info, err := os.Stat(w.path("x.rambo")); err != nil || info.ModTime().Unix() != 0 {
				break
			}
		}
	}
	select {
	case err := <-ended:
		w.must(err)
		return false
	case <-time.After(delay):
		_ = cmd.Process.Kill() // it may have ended
	}
	err := <-ended
	if cmd.ProcessState.Exited() && runtime.GOOS != "windows" {
		w.must(err)
	}
	return err != nil
}

// outcome fails unless a kill left the old answers, the new ones, or a fold that leads to the new ones.
func (w workshop) outcome(before, after string) string {
	w.Helper()
	output, err := w.command("query x.rambo " + strings.Repeat("GATTACA", 5)).CombinedOutput()
	if err != nil {
		if !bytes.Contains(output, []byte("finish it with: ramboctl fold x.rambo")) {
			w.Fatalf("query: %v: %s", err, output)
		}
		if w.run("fold x.rambo"); w.answers() != after {
			w.Fatal("the resumed fold gives other answers than an uninterrupted one")
		}
		return "resumed"
	}
	switch w.answers() {
	case before:
		return "old"
	case after:
		return "new"
	}
	w.Fatal("the answers are neither the old ones nor the new ones")
	return ""
}

func TestQueriesDuringChanges(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("only on Linux do writers work beside readers")
	}
	w := newWorkshop(t)
	data, err := os.ReadFile(w.path("old.fa"))
	w.must(err)
	query := "query old.rambo " + string(bytes.Fields(data)[1][:100])
	var added []string
	for record := range 20 {
		added = append(added, fmt.Sprint("new", record))
	}
	during := func(mayBeBusy bool, lines ...string) {
		finished := make(chan error, 1)
		go func() {
			var err error
			for _, line := range lines {
				err = errors.Join(err, w.command(line).Run())
			}
			finished <- err
		}()
		for len(finished) == 0 {
			output, err := w.command(query).CombinedOutput()
			answered := err == nil && bytes.Contains(output, []byte("\told0\t70\t70"))
			if busy := err != nil && bytes.Contains(output, []byte("being changed")); !answered && (!busy || !mayBeBusy) {
				t.Errorf("query: %v: %s", err, output)
			}
		}
		w.must(<-finished)
	}
	for range 5 {
		during(false, "add old.rambo new.fa --per-record", "remove old.rambo "+strings.Join(added, " "), "stack -o old.rambo --force old.rambo")
	}
	during(true, "fold old.rambo", "fold old.rambo")
}
