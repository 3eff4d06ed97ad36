// Bench measures ramboctl, as a whole process, beside its peers and the machine's limits. It writes results.json,
// and from that the tables and plots of docs/benchmarks.md. It runs on Linux.
//
//	go run -C bench .                   everything
//	go run -C bench . -only fold,text   those steps; the other results stay
//	go run -C bench . -only page        only the page, from results.json
//	go run -C bench . -quick            small inputs, and only whether the answers are right
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/signal"
	"path/filepath"
	"slices"
	"strings"

	"github.com/rambo/rambo/bench/internal/process"
)

const (
	committedResults = "results.json"
	docsFolder       = "../docs"
)

var errSkipped = errors.New("skipped")

func main() {
	process.Launch()
	log.SetFlags(log.Ltime)
	var l lab
	flag.BoolVar(&l.quick, "quick", false, "check correctness alone, on small inputs and without peers")
	flag.StringVar(&l.work, "work", "", "`folder` that keeps workloads and indexes between runs (default: a temporary one)")
	flag.StringVar(&l.ramboctl, "ramboctl", "", "the `program` to measure (default: built from this checkout)")
	only := flag.String("only", "", "comma-separated `steps` to run, of: page, "+strings.Join(new(results).stepNames(), ", "))
	out := flag.String("out", "", "write the results to this `file`, and leave "+committedResults+" and the page alone")
	wrap := flag.String("wrap", "", "`command` to run every program under, such as \"nice -n -19\"")
	flag.Parse()
	if flag.NArg() > 0 {
		flag.Usage()
		os.Exit(2)
	}
	l.wrapper = strings.Fields(*wrap)
	if *out == "" && !l.quick {
		*out = committedResults
	}

	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	l.ctx = ctx
	err := attempt(func() { l.bench(strings.FieldsFunc(*only, func(r rune) bool { return r == ',' }), *out) })
	stop()
	if err != nil {
		log.Fatal(err)
	}
}

// bench runs the named steps, or all of them. A step that fails loses its old result and does not stop the others.
func (l *lab) bench(only []string, out string) {
	r := loadResults(out)
	for _, name := range only {
		if name != "page" && !slices.Contains(r.stepNames(), name) {
			check(fmt.Errorf("there is no step %q; see -help", name))
		}
	}
	var failures []error
	if !slices.Equal(only, []string{"page"}) {
		if l.work == "" {
			l.work = must(os.MkdirTemp("", "rambo-bench"))
			defer func() { check(os.RemoveAll(l.work)) }()
		}
		l.prepare()
	}
	for _, s := range r.steps() {
		if len(only) > 0 && !slices.Contains(only, s.name) || l.quick && s.timingOnly {
			continue
		}
		check(l.ctx.Err())
		log.Print("step ", s.name)
		delete(r.Runs, s.name)
		if err := attempt(func() { r.Runs[s.name] = l.perform(s) }); errors.Is(err, errSkipped) {
			log.Print(err)
		} else if err != nil {
			log.Print(err)
			failures = append(failures, fmt.Errorf("step %s failed", s.name))
		}
		if out != "" {
			writeJSON(out, r)
		}
	}
	if out == committedResults {
		r.publish(docsFolder)
	}
	if l.faults > 0 {
		failures = append(failures, fmt.Errorf("%d checks found wrong answers", l.faults))
	}
	check(errors.Join(failures...))
}

func (l *lab) prepare() {
	l.work = must(filepath.Abs(l.work))
	check(os.MkdirAll(l.work, 0o755))
	if l.ramboctl == "" {
		l.ramboctl = l.compile("..", "./cmd/ramboctl")
	}
}

// compile builds a Go command of the module in dir and returns its path.
func (l *lab) compile(dir, pkg string) string {
	program := filepath.Join(l.work, filepath.Base(pkg))
	_, _, err := command("go", "build", "-C", dir, "-buildvcs=auto", "-o", program, pkg).Run(l.ctx, nil)
	check(err)
	return program
}
