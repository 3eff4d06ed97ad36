package main

import (
	"errors"
	"io/fs"
	"os"
	"reflect"
	"regexp"
	"runtime"
	"strings"
	"time"

	"golang.org/x/sys/unix"
)

// results is the content of results.json. A step's figures count only if Runs has its name.
type results struct {
	Runs    map[string]run `json:"runs"`
	Limit   rowLimit       `json:"limit"`
	Genomes comparison     `json:"genomes"`
	Strains comparison     `json:"strains"`
	Many    comparison     `json:"many"`
	Hashing otherHashing   `json:"hashing"`
	Growth  growth         `json:"growth"`
	Real    realGenomes    `json:"real"`
	Planner planner        `json:"planner"`
	Paper   paper          `json:"paper"`
	Counts  largeCounts    `json:"counts"`
	Streams streams        `json:"streams"`
	Tenfold tenfold        `json:"tenfold"`
	Cold    cold           `json:"cold"`
	Local   locality       `json:"locality"`
	Fold    folding        `json:"fold"`
	Add     adding         `json:"add"`
	Shards  sharding       `json:"shards"`
	Text    text           `json:"text"`
}

// An experiment fills itself with figures, and later turns them into tables and targets.
type experiment interface {
	measure(l *lab)
	report(p *page)
}

type step struct {
	name       string
	experiment experiment
	timingOnly bool // the quick run leaves it out
}

func (r *results) steps() []step {
	return []step{
		{"limit", &r.Limit, true},
		{"genomes", &r.Genomes, false},
		{"strains", &r.Strains, false},
		{"many", &r.Many, false},
		{"hashing", &r.Hashing, false},
		{"growth", &r.Growth, true},
		{"real", &r.Real, false},
		{"planner", &r.Planner, true},
		{"paper", &r.Paper, false},
		{"counts", &r.Counts, false},
		{"streams", &r.Streams, false},
		{"tenfold", &r.Tenfold, true},
		{"cold", &r.Cold, false},
		{"locality", &r.Local, false},
		{"fold", &r.Fold, false},
		{"add", &r.Add, false},
		{"shards", &r.Shards, false},
		{"text", &r.Text, false},
	}
}

func (r *results) stepNames() (names []string) {
	for _, s := range r.steps() {
		names = append(names, s.name)
	}
	return names
}

func loadResults(path string) *results {
	text, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return &results{Runs: map[string]run{}}
	}
	return parseJSON[*results](must(text, err))
}

// A run says when, where and on what a step was measured.
type run struct {
	Date    string `json:"date"`
	Version string `json:"version"`
	CPU     string `json:"cpu"`
	Cores   int    `json:"cores"`
	Memory  uint64 `json:"memory_bytes"`
	Linux   string `json:"linux"`
}

func (l *lab) perform(s step) run {
	check(os.RemoveAll(l.scratch("")))
	check(os.Mkdir(l.scratch(""), 0o755))
	defer func() { check(os.RemoveAll(l.scratch(""))) }()
	reflect.ValueOf(s.experiment).Elem().SetZero()
	l.step = s.name
	s.experiment.measure(l)

	var system unix.Utsname
	var memory unix.Sysinfo_t
	check(errors.Join(unix.Uname(&system), unix.Sysinfo(&memory)))
	version, _, _ := strings.Cut(string(l.output(l.ctl("--version"))), "\n")
	cpu := runtime.GOARCH
	if model := regexp.MustCompile(`model name\s*: (.*)`).FindSubmatch(must(os.ReadFile("/proc/cpuinfo"))); model != nil {
		cpu = string(model[1])
	}
	release, _, _ := strings.Cut(unix.ByteSliceToString(system.Release[:]), "-")
	return run{time.Now().Format(time.DateOnly), version, cpu, runtime.NumCPU(), memory.Totalram * uint64(memory.Unit), release}
}
