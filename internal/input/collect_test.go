package input

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/rambo/rambo/format"
	"github.com/rambo/rambo/internal/input/fault"
	"github.com/rambo/rambo/internal/input/stream"
)

func streamedOf(name string, records ...string) Streamed {
	return Streamed{Name: name, Records: func(yield func([]byte, error) bool) {
		for _, record := range records {
			if !yield([]byte(record), nil) {
				return
			}
		}
	}}
}

func readStreamed(t *testing.T, cfg Config, documents ...Streamed) *outcome {
	o := new(outcome)
	cfg.Warn = o.warn
	var c *Collection
	if c, o.err = Collect(t.Context(), nil, slices.Values(documents), cfg); o.err == nil {
		o.readAll(t, c)
	}
	return o
}

func TestStreamed(t *testing.T) {
	readStreamed(t, Config{}, streamedOf("b", "AC GT\nAC", "TT"), Streamed{Name: "a"}).expect(t, "a=|b=ACGTAC TT")
	readStreamed(t, textConfig, streamedOf("t", "The Fox", "ran")).expect(t, "t=fox ran")
	readStreamed(t, Config{}, streamedOf("p", protein)).expectFault(t, "p: this looks like protein")

	broken := Streamed{Name: "broken", Records: func(yield func([]byte, error) bool) {
		_ = yield([]byte("GGGG"), nil) && yield(nil, io.ErrClosedPipe)
	}}
	if o := readStreamed(t, Config{}, broken); !errors.Is(o.err, io.ErrClosedPipe) {
		t.Errorf("got %v, want the program's own error", o.err)
	}
	readStreamed(t, Config{SkipBad: true}, broken, streamedOf("a", "AC")).expect(t, "a=AC", "skipped broken")
}

func TestRefusals(t *testing.T) {
	a := streamedOf("a")
	enter(t, files{"g.ctx": colouredGraph, "a.fa": fasta, "list": "both\ta.fa\tg.ctx"})
	for want, o := range map[string]*outcome{
		`two documents are named "a"`:   readStreamed(t, Config{}, a, a),
		"has no name":                   readStreamed(t, Config{}, Streamed{}),
		"the name is longer":            readStreamed(t, Config{}, streamedOf(strings.Repeat("n", fault.MaxName+1))),
		"text has none":                 readStreamed(t, Config{Alphabet: format.Text, MinCount: 2}, a),
		"cannot go with --per-record":   readStreamed(t, Config{PerRecord: true, MinCount: 2}, a),
		"need --alphabet text":          readStreamed(t, Config{TextField: "body"}, a),
		"given more than once":          readDocuments(t, Config{}, []string{"-"}, "-"),
		"g.ctx: holds several document": readDocuments(t, Config{}, nil, "list"),
	} {
		if o.err == nil || !strings.Contains(o.err.Error(), want) {
			t.Errorf("got %v, want %q", o.err, want)
		}
	}
}

func pipeToStdin(t *testing.T) *os.File {
	r, w, err := os.Pipe()
	must(0, err)
	original := os.Stdin
	os.Stdin = r
	t.Cleanup(func() {
		os.Stdin = original
		must(0, r.Close())
	})
	return w
}

func TestPipeIsSpooledAndLeavesNothing(t *testing.T) {
	dna := randomDNA(1, 9*stream.ChunkSize)
	w := pipeToStdin(t)
	go func() {
		must(w.WriteString(gzipped(">a\n" + dna)))
		must(0, w.Close())
	}()
	cfg := Config{TempDir: t.TempDir()}
	c := must(Collect(t.Context(), must(Resolve([]string{"-"}, nil, cfg)), nil, cfg))
	var readers sync.WaitGroup
	for range 4 {
		readers.Go(func() {
			var got strings.Builder
			if err := c.Read(t.Context(), 0, &got); err != nil || got.String() != dna+"\n" || c.Name(0) != "stdin" {
				t.Errorf("%s has %d bytes, error %v", c.Name(0), got.Len(), err)
			}
		})
	}
	readers.Wait()
	if must(0, c.Close()); len(must(os.ReadDir(cfg.TempDir))) > 0 {
		t.Error("a temporary file is left")
	}
}

func TestSkipBadTakesBackAWholeFile(t *testing.T) {
	long := ">long\n" + randomDNA(1, 9*stream.ChunkSize) + "\n"
	enter(t, files{"a.fa": ">a\nAC\n", "b.fq": long + "@cut\nAC", "c.fa": ">c\nGT\n", "d.cram": "CRAM\x03"})
	readDocuments(t, Config{PerRecord: true, SkipBad: true, Threads: 1}, []string{"."}).
		expect(t, "a=AC|c=GT", "skipped b.fq: line 3", "skipped d.cram: offset 0")
}

func TestSpoolFailureIsNotSkipped(t *testing.T) {
	o := readFile(t, Config{PerRecord: true, SkipBad: true, TempDir: "missing"}, randomDNA(1, 9*stream.ChunkSize))
	if o.err == nil || !strings.Contains(o.err.Error(), "--temp-dir") {
		t.Errorf("got %v", o.err)
	}
}

func TestChangedFileIsAFault(t *testing.T) {
	enter(t, files{"a.fa": fasta})
	c := must(Collect(t.Context(), []Source{{Name: "a", Paths: []string{"a.fa"}}}, nil, Config{}))
	defer c.Close()
	must(0, c.Read(t.Context(), 0, io.Discard))
	must(0, os.WriteFile("a.fa", []byte(fasta+fasta), 0o666))
	(&outcome{err: c.Read(t.Context(), 0, io.Discard)}).expectFault(t, "a.fa: the file changed")
}

type writerFunc func()

func (f writerFunc) Write(p []byte) (int, error) { f(); return len(p), nil }

func TestCancellation(t *testing.T) {
	enter(t, files{"a.fa": randomDNA(1, 9*stream.ChunkSize)})
	sources := []Source{{Name: "a", Paths: []string{"a.fa"}}}
	c := must(Collect(t.Context(), sources, nil, Config{}))
	defer c.Close()
	ctx, cancel := context.WithCancel(t.Context())
	if err := c.Read(ctx, 0, writerFunc(cancel)); !errors.Is(err, context.Canceled) {
		t.Errorf("Read: %v", err)
	}
	if _, err := Collect(ctx, sources, nil, Config{SkipBad: true}); !errors.Is(err, context.Canceled) {
		t.Errorf("Collect: %v", err)
	}
}

func TestSilentPipeCanBeCancelled(t *testing.T) {
	w := pipeToStdin(t)
	defer w.Close()
	ctx, cancel := context.WithCancel(t.Context())
	go func() {
		// More than a pipe holds, so Collect is reading by the time this returns.
		must(w.WriteString(randomDNA(1, 9*stream.ChunkSize)))
		cancel()
	}()
	if _, err := Collect(ctx, []Source{{Name: "a", Paths: []string{"-"}}}, nil, Config{SkipBad: true}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestOpenFilesDoNotGrowWithInputs(t *testing.T) {
	before, err := os.ReadDir("/proc/self/fd")
	if err != nil {
		t.Skip(err)
	}
	contents := files{}
	for i := range 300 {
		contents[fmt.Sprint(i, ".fa")] = []string{fasta, gzipped(fasta), fastaBzip2}[i%3]
	}
	enter(t, contents)
	c := must(Collect(t.Context(), must(Resolve([]string{"."}, nil, Config{})), nil, Config{}))
	defer c.Close()
	for i := range c.Len() {
		must(0, c.Read(t.Context(), i, io.Discard))
	}
	if after := must(os.ReadDir("/proc/self/fd")); c.Len() != 300 || len(after) > len(before)+8 {
		t.Errorf("%d documents hold %d files open", c.Len(), len(after)-len(before))
	}
}
