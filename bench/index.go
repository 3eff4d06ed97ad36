package main

import (
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/rambo/rambo/bench/internal/process"
	"github.com/rambo/rambo/bench/internal/workload"
)

const buildThreads = "2"

// A tool is one way to index a collection: a program and its flags.
type tool struct {
	name    string
	program string
	flags   []string
	peer    bool
	build   func(c workload.Collection, path, temp string) []process.Command
	query   func(path, queries, out string) process.Command // on one thread
	parser  func() workload.Parser
}

// ours returns ramboctl with the given build flags as a tool.
func (l *lab) ours(name string, flags ...string) tool {
	return tool{
		name: name, program: l.ramboctl, flags: flags,
		build: func(c workload.Collection, path, _ string) []process.Command {
			return []process.Command{l.ctl(slices.Concat([]string{"build", "-o", path, "--list", c.List(), "-j", buildThreads}, flags)...)}
		},
		query: func(path, queries, out string) process.Command {
			c := l.ctl("query", path, "-f", queries, "-j", "1")
			c.Stdout = out
			return c
		},
		parser: func() workload.Parser { return workload.Table },
	}
}

// auto is ramboctl with no flags.
func (l *lab) auto() tool { return l.ours("auto") }

func (l *lab) layout(name string) tool { return cached(l.ours(name, "--layout", name)) }

// cached tells ramboctl that the index is in memory. It would not assume so for a few queries on a large file, and the
// start of a set would then not stand for the whole.
func cached(t tool) tool {
	query := t.query
	t.query = func(path, queries, out string) process.Command {
		c := query(path, queries, out)
		c.Args = append(c.Args, "--advice=whole")
		return c
	}
	return t
}

// A cost is what an index took to build.
type cost struct {
	Tool  string        `json:"tool"`
	Peer  bool          `json:"peer,omitempty"`
	Bytes int64         `json:"bytes"`
	Build process.Usage `json:"build"`
}

// An index is a tool's file, or folder, for a collection.
type index struct {
	cost
	tool tool
	path string
}

// A receipt lies beside a kept index, and lets a later run reuse it while the program and its flags stay the same.
type receipt struct {
	Key  string `json:"key"`
	Cost cost   `json:"cost"`
}

// kept returns t's index of c from the work folder, and builds it if it is not there.
func (l *lab) kept(t tool, c workload.Collection) index {
	dir := filepath.Join(l.work, "indexes", c.Name, strings.ReplaceAll(t.name, " ", "_"))
	key := fmt.Sprintf("%x %q", digest(must(filepath.EvalSymlinks(must(exec.LookPath(t.program))))), t.flags)
	receiptPath := filepath.Join(dir, "receipt.json")
	if text, err := os.ReadFile(receiptPath); err == nil {
		if old := parseJSON[receipt](text); old.Key == key {
			return index{old.Cost, t, filepath.Join(dir, t.fileName())}
		}
	}
	x := l.buildIn(dir, t, c)
	writeJSON(receiptPath, receipt{key, x.cost})
	return x
}

// build builds an index that lasts until the next call.
func (l *lab) build(t tool, c workload.Collection) index { return l.buildIn(l.scratch("index"), t, c) }

func (l *lab) buildIn(dir string, t tool, c workload.Collection) index {
	x := index{cost{Tool: t.name, Peer: t.peer}, t, filepath.Join(dir, t.fileName())}
	check(os.RemoveAll(dir))
	check(os.MkdirAll(dir, 0o755))
	temp := must(os.MkdirTemp(l.scratch(""), "temp"))
	commands := t.build(c, x.path, temp)
	warm(must(c.Paths())...) // so that no tool pays for being first
	x.Build, x.Bytes = l.run(commands...), sizeOf(x.path)
	check(os.RemoveAll(temp))
	log.Printf("%s: %s built %.1f MB in %.1f s (CPU %.1f s)", c.Name, t.name, float64(x.Bytes)/1e6, x.Build.Wall, x.Build.CPU)
	return x
}

func (t tool) fileName() string {
	if t.program == "cobs" {
		return "index.cobs_compact" // it accepts no other extension
	}
	return "index"
}
