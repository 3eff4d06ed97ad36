package main

import (
	"fmt"
	"log"
	"maps"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A page gathers the generated parts of benchmarks.md. Each replaces what lies between its markers in the prose:
// <!-- NAME --> and <!-- /NAME -->.
type page struct {
	parts   map[string]string
	targets int
	missed  []string
}

var generatedPart = regexp.MustCompile(`(?s)<!-- ([a-z-]+) -->\n.*?<!-- /[a-z-]+ -->`)

// publish rewrites the page's tables and plots.
func (r *results) publish(dir string) {
	p := &page{parts: map[string]string{}}
	stepsOf := map[run][]string{}
	var absent []string
	for _, s := range r.steps() {
		if run, ok := r.Runs[s.name]; ok {
			s.experiment.report(p)
			stepsOf[run] = append(stepsOf[run], s.name)
		} else {
			absent = append(absent, s.name)
		}
	}
	for _, run := range slices.SortedFunc(maps.Keys(stepsOf), func(a, b run) int { return slices.Compare(stepsOf[a], stepsOf[b]) }) {
		machine := fmt.Sprintf("%s, %d cores, %.0f GiB, Linux %s", run.CPU, run.Cores, float64(run.Memory)/(1<<30), run.Linux)
		p.row("runs", "Steps|Date|Program|Machine", strings.Join(stepsOf[run], ", "), run.Date, run.Version, machine)
	}
	r.reportArchive(p)
	p.parts["summary"] = fmt.Sprintf("%d of the %d targets on this page are met.\n", p.targets-len(p.missed), p.targets)
	if len(p.missed) > 0 {
		p.parts["summary"] += "Missed:\n\n- " + strings.Join(p.missed, "\n- ") + "\n"
	}
	if len(absent) > 0 {
		p.parts["summary"] += "\nThese steps have no results, and their targets are not counted: " + strings.Join(absent, ", ") + ".\n"
	}
	p.write(filepath.Join(dir, "benchmarks.md"))
	r.plot(dir)
}

func (p *page) write(path string) {
	writeFile(path, generatedPart.ReplaceAllFunc(must(os.ReadFile(path)), func(old []byte) []byte {
		name := string(generatedPart.FindSubmatch(old)[1])
		part, ok := p.parts[name]
		if !ok {
			part = "None in these results.\n"
		}
		delete(p.parts, name)
		return fmt.Appendf(nil, "<!-- %s -->\n%s<!-- /%[1]s -->", name, part)
	}))
	if len(p.parts) > 0 {
		check(fmt.Errorf("%s has no place for %v", path, slices.Sorted(maps.Keys(p.parts))))
	}
}

// row adds a row to a table. The columns' titles are separated by bars.
func (p *page) row(table, columns string, cells ...string) {
	line := func(cells []string) string { return "| " + strings.Join(cells, " | ") + " |\n" }
	if p.parts[table] == "" {
		p.parts[table] = line(strings.Split(columns, "|")) + strings.Repeat("|---", len(cells)) + "|\n"
	}
	p.parts[table] += line(cells)
}

func (p *page) atLeast(group, what string, measured, bound float64, unit string) {
	p.target(group, what, measured >= bound, "≥", measured, bound, unit)
}

func (p *page) atMost(group, what string, measured, bound float64, unit string) {
	p.target(group, what, measured <= bound, "≤", measured, bound, unit)
}

// target shows a figure beside its bound. One with no unit is a precision.
func (p *page) target(group, what string, met bool, sign string, measured, bound float64, unit string) {
	shown, gap := num(measured)+unit, fmt.Sprintf("%.2g%%", 100*math.Abs(measured/bound-1))
	if math.Abs(measured/bound-1) >= 0.1 {
		gap = fmt.Sprintf("%.0f%%", 100*math.Abs(measured/bound-1))
	}
	if unit == "" {
		shown, gap = precision(measured), precision(math.Abs(measured-bound))
	}
	verdict := "met by " + gap
	if p.targets++; !met {
		verdict, p.missed = "**missed** by "+gap, append(p.missed, what)
		log.Printf("target missed: %s: %s, not %s %g", what, shown, sign, bound)
	}
	p.row(group+"-targets", "Measurement|Result|Target|Verdict", what, shown, fmt.Sprintf("%s %g%s", sign, bound, unit), verdict)
}

// label sets ramboctl's layouts apart from the peers.
func (c cost) label() string {
	if c.Peer {
		return c.Tool
	}
	return "`" + c.Tool + "`"
}

const notRun = "–"

// micros shows the time a query, and marks one that comes from the start of a set.
func (s search) micros() string {
	if s.Queries == 0 {
		return notRun
	}
	if s.Startup > 0 {
		return num(1e6*s.each()) + "†"
	}
	return num(1e6 * s.each())
}

// num shows three significant digits, or a whole number.
func num(x float64) string {
	if x >= 99.95 {
		return count(int64(math.Round(x)))
	}
	return fmt.Sprintf("%.3g", x)
}

func count[T int | int64](n T) string {
	digits := strconv.FormatInt(int64(n), 10)
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

func mb(bytes int64) string { return num(float64(bytes) / 1e6) }

func precision(p float64) string { return fmt.Sprintf("%.4f", p) }

func ratio(a, b int64) float64 { return float64(a) / float64(b) }
