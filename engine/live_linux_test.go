package engine_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/rambo/rambo/engine"
)

// everyAnswer returns what the index says of each document of a corpus.
func everyAnswer(ctx context.Context, index *engine.Index, c corpus) (string, error) {
	var all bytes.Buffer
	for _, name := range c.names() {
		result, err := index.Query(ctx, c[name], engine.QueryOptions{Threshold: 1})
		if err != nil {
			return "", err
		}
		for _, hit := range result.Hits {
			fmt.Fprintln(&all, name, hit.Document)
		}
	}
	return all.String(), nil
}

// expectHolds checks that of the unrelated documents asked for, the index finds just those that are held.
func expectHolds(t *testing.T, index *engine.Index, asked, held corpus) {
	t.Helper()
	var want bytes.Buffer
	for _, name := range held.names() {
		fmt.Fprintln(&want, name, name)
	}
	if got, err := everyAnswer(t.Context(), index, asked); err != nil || got != want.String() {
		t.Fatalf("got %v and\n%swant\n%s", err, got, &want)
	}
}

func TestReadersKeepTheirState(t *testing.T) {
	for _, test := range []struct {
		linked bool
		exact  engine.Exactness
	}{{false, engine.ExactNever}, {true, engine.ExactNever}, {false, engine.ExactAlways}} {
		t.Run(fmt.Sprintf("%+v", test), func(t *testing.T) {
			linked := test.linked
			all, held := unrelated(0, 40, 20_000), unrelated(0, 10, 20_000)
			target := built(t, held, engine.Options{Exact: test.exact})
			must(t, os.Chmod(target, 0o640))
			path := filepath.Join(t.TempDir(), "link.rambo")
			must(t, map[bool]func(string, string) error{false: os.Symlink, true: os.Link}[linked](target, path))
			states := map[*engine.Index]corpus{}
			step := func(change func() error) {
				index := opened(t, path)
				if states[index] = maps.Clone(held); index.Stale() {
					t.Error("an index is stale before the change")
				}
				if must(t, change()); !index.Stale() {
					t.Error("an index is not stale after the change")
				}
			}
			for first := 10; first < 40; first += 5 {
				batch, oldest := unrelated(first, 5, 20_000), held.names()[:5]
				step(func() error { return engine.Add(t.Context(), path, batch.inputs(), engine.Resources{}) })
				maps.Copy(held, batch)
				step(func() error { return engine.Remove(t.Context(), path, oldest, engine.Resources{}) })
				maps.DeleteFunc(held, func(name string, _ []byte) bool { return slices.Contains(oldest, name) })
			}
			if test.exact == engine.ExactAlways {
				batch := unrelated(0, 2, 20_000)
				step(func() error { return engine.Add(t.Context(), path, batch.inputs(), engine.Resources{}) })
				maps.Copy(held, batch)
				step(func() error { return engine.Compact(t.Context(), path, engine.Resources{}) })
			}
			for index, state := range states {
				expectHolds(t, index, all, state)
				must(t, index.Close())
			}
			index := opened(t, target)
			expectHolds(t, index, all, held)
			must(t, index.Close())
			if info, err := os.Stat(path); err != nil || info.Mode() != 0o640 {
				t.Errorf("the mode has become %v, %v", info.Mode(), err)
			}

			served := inspected(t, path).Size
			must(t, engine.Remove(t.Context(), path, nil, engine.Resources{}))
			// A file with two names cannot be written anew, so it grows until its readers have left.
			if alone := inspected(t, path).Size; served > alone+alone/4 != linked {
				t.Errorf("it has %d bytes beside readers, and %d once they have left", served, alone)
			}
			_, err := engine.Verify(t.Context(), path, engine.Resources{})
			must(t, err)
		})
	}
}

func TestOpeningNeverFailsBesideAWriter(t *testing.T) {
	first, batch := unrelated(0, 3, 2000), unrelated(3, 3, 2000)
	path := built(t, first, engine.Options{})
	var readers sync.WaitGroup
	changing, done := context.WithCancel(t.Context())
	for range 2 {
		readers.Go(func() {
			for changing.Err() == nil {
				index, err := engine.Open(path)
				if err != nil {
					t.Error(err)
					return
				}
				got, err := everyAnswer(t.Context(), index, batch)
				if err != nil || got != "" && got != "d0003 d0003\nd0004 d0004\nd0005 d0005\n" {
					t.Errorf("got %q, %v", got, err)
				}
				if _, err := engine.Verify(t.Context(), path, engine.Resources{}); errors.Join(err, index.Close()) != nil {
					t.Error(err)
				}
				time.Sleep(time.Millisecond) // so that the writer is sometimes alone
			}
		})
	}
	defer readers.Wait()
	defer done()
	for range 20 {
		must(t, engine.Add(t.Context(), path, batch.inputs(), engine.Resources{}))
		must(t, engine.Remove(t.Context(), path, batch.names(), engine.Resources{}))
	}
}

func TestAFoldSendsReadersAway(t *testing.T) {
	c := unrelated(0, 3, 20_000)
	path := built(t, c, engine.Options{Layout: engine.CobsClassic})
	index := opened(t, path)
	folded := make(chan error, 1)
	go func() {
		_, err := engine.Fold(t.Context(), path, engine.FoldOptions{Force: true})
		folded <- err
	}()
	for !index.Stale() {
		if time.Sleep(time.Millisecond); len(folded) > 0 {
			t.Fatalf("the fold did not ask the reader to leave: %v", <-folded)
		}
	}
	if _, err := engine.Open(path); !errors.Is(err, engine.ErrBusy) {
		t.Errorf("opening while a fold waits: got %v", err)
	}
	expectHolds(t, index, c, c)
	must(t, index.Close())
	must(t, <-folded)
	expectHolds(t, opened(t, path), c, c)
}

func TestAReplacedIndexIsStale(t *testing.T) {
	old, all := unrelated(0, 3, 500), unrelated(0, 6, 500)
	path := built(t, old, engine.Options{})
	index := opened(t, path)
	must(t, os.Rename(built(t, all, engine.Options{}), path))
	if !index.Stale() {
		t.Error("it is not stale")
	}
	expectHolds(t, index, all, old)
}

func TestHarmToAnOpenIndexIsAnError(t *testing.T) {
	for _, exact := range []engine.Exactness{engine.ExactNever, engine.ExactAlways} {
		t.Run(fmt.Sprint(exact), func(t *testing.T) { harmOpenIndexes(t, engine.Options{Exact: exact}) })
	}
}

func harmOpenIndexes(t *testing.T, options engine.Options) {
	c := unrelated(0, 40, 3000)
	contentOf := func(c corpus, removals ...string) []byte {
		path := built(t, c, options)
		for _, name := range removals {
			must(t, engine.Remove(t.Context(), path, []string{name}, engine.Resources{}))
		}
		data, err := os.ReadFile(path)
		must(t, err)
		return data
	}
	original, twin := contentOf(c), maps.Clone(c)
	twin["d0007"] = randomDNA(1e6, 3000)
	copying := func(flag int, data []byte) func(string) error {
		return func(path string) error {
			file, err := os.OpenFile(path, os.O_WRONLY|flag, 0)
			must(t, err)
			_, err = file.Write(data)
			return errors.Join(err, file.Close())
		}
	}
	cutting := func(bytes int) func(string) error {
		return func(path string) error { return os.Truncate(path, int64(len(original)-bytes)) }
	}
	larger := unrelated(100, 80, 3000)
	for name, harm := range map[string]func(string) error{
		"cp of a larger index":           copying(os.O_TRUNC, contentOf(larger)),
		"cp of a smaller one":            copying(os.O_TRUNC, contentOf(unrelated(100, 2, 500))),
		"cp of a near twin":              copying(os.O_TRUNC, contentOf(twin)),
		"cp of one of later generation":  copying(os.O_TRUNC, contentOf(larger, "d0100", "d0101")),
		"dd that has only just begun":    copying(0, contentOf(larger)[:16<<10]),
		"dd of zeros":                    copying(0, make([]byte, len(original))),
		"a cut within the last page":     cutting(9),
		"a cut of half":                  cutting(len(original) / 2),
		"a cut, and the length restored": func(path string) error { return errors.Join(cutting(5000)(path), cutting(0)(path)) },
	} {
		t.Run(name, func(t *testing.T) {
			path := filepath.Join(t.TempDir(), "x.rambo")
			must(t, os.WriteFile(path, original, 0o666))
			index, idle := opened(t, path), opened(t, path)
			// The harm comes while a search waits for its queries.
			var output bytes.Buffer
			queries := readerFunc(func(p []byte) (int, error) {
				must(t, harm(path))
				return copy(p, c["d0007"][:100]), io.EOF
			})
			header := bytes.NewReader(append([]byte(">q\n"), c["d0007"]...))
			searchErr := index.Search(t.Context(), io.MultiReader(header, queries), "queries", &output, func(dst, name []byte, _ *engine.Result) []byte {
				return append(dst, name...)
			}, engine.QueryOptions{Threads: 1})
			_, queryErr := index.Query(t.Context(), c["d0007"], engine.QueryOptions{})
			for _, err := range []error{searchErr, queryErr} {
				if !errors.Is(err, engine.ErrDamaged) && !errors.Is(err, engine.ErrTruncated) {
					t.Errorf("got %v", err)
				}
			}
			if output.Len() > 0 || !idle.Stale() {
				t.Errorf("it wrote %q, and Stale is %v", &output, idle.Stale())
			}
		})
	}
}

type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }
