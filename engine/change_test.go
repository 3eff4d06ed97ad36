package engine_test

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"pgregory.net/rapid"

	"github.com/rambo/rambo/engine"
)

var layouts = []engine.Layout{engine.Auto, engine.Rambo, engine.CobsClassic, engine.CobsCompact}

// A history is an index that is being changed, and what it should hold.
type history struct {
	path    string
	options engine.Options
	held    corpus
	named   int
}

// batch draws new documents. They come from a few families, and are sometimes enough to need a screen.
func (h *history) batch(t *rapid.T) corpus {
	batch := corpus{}
	count := rapid.SampledFrom([]int{1, 2, 3, 9, 40, 700}).Draw(t, "documents")
	families, scale := rapid.IntRange(1, count).Draw(t, "families"), rapid.SampledFrom([]int{1, 7, 20_000 / count}).Draw(t, "scale")
	for i := range count {
		h.named++
		own := randomDNA(uint64(1000+h.named), h.named%50)
		batch[fmt.Sprint(h.named*7919%10007, "-", h.named)] = append(randomDNA(uint64(i%families), 60+scale*(1+i%families%4)), own...)
	}
	return batch
}

func (h *history) add(t *rapid.T) {
	batch := h.batch(t)
	must(t, engine.Add(t.Context(), h.path, batch.inputs(), engine.Resources{}))
	maps.Copy(h.held, batch)
}

func (h *history) remove(t *rapid.T) {
	names := h.held.names()
	from := rapid.IntRange(0, len(names)).Draw(t, "from")
	names = names[from:rapid.IntRange(from, len(names)).Draw(t, "to")]
	must(t, engine.Remove(t.Context(), h.path, names, engine.Resources{}))
	for _, name := range names {
		delete(h.held, name)
	}
}

func (h *history) stack(t *rapid.T) {
	batch, options := h.batch(t), h.options
	options.Layout, options.Force = rapid.SampledFrom([]engine.Layout{options.Layout, engine.Auto}).Draw(t, "layout"), true
	must(t, engine.Build(t.Context(), h.path+".part", batch.inputs(), options))
	parts := rapid.Permutation([]string{h.path, h.path + ".part"}).Draw(t, "parts")
	must(t, engine.Stack(t.Context(), h.path, parts, engine.StackOptions{Force: true}))
	maps.Copy(h.held, batch)
}

func (h *history) fold(t *rapid.T) {
	options := engine.FoldOptions{DryRun: true, Force: true, Times: rapid.IntRange(1, 2).Draw(t, "times")}
	if _, err := engine.Fold(t.Context(), h.path, options); err != nil && strings.Contains(err.Error(), "cannot be folded below") {
		return
	}
	options.DryRun, options.Output = false, rapid.SampledFrom([]string{"", h.path}).Draw(t, "output")
	steps, err := engine.Fold(t.Context(), h.path, options)
	must(t, err)
	info, err := os.Stat(h.path)
	must(t, err)
	if want := steps[options.Times].Size; info.Size() != want {
		t.Fatalf("the folded file has %d bytes, and %d were announced", info.Size(), want)
	}
}

func (h *history) check(t *rapid.T) {
	damage, err := engine.Verify(t.Context(), h.path, engine.Resources{})
	if err != nil {
		t.Fatal(err, damage)
	}
	listed, err := engine.ListDocuments(h.path)
	must(t, err)
	names := h.held.names()
	if !slices.EqualFunc(listed, names, func(d engine.DocumentInfo, name string) bool { return d.Name == name }) {
		t.Fatalf("the index lists %d documents, want these %d: %v", len(listed), len(names), names)
	}
	index, err := engine.Open(h.path)
	must(t, err)
	defer index.Close()
	for i := 0; i < len(names); i += 1 + len(names)/8 {
		query := h.held[names[i]][len(h.held[names[i]])-60:]
		result, err := index.Query(t.Context(), query, engine.QueryOptions{Threshold: 0.5})
		must(t, err)
		reported := map[string]int{}
		for _, hit := range result.Hits {
			if reported[hit.Document] = hit.Matched; h.held[hit.Document] == nil {
				t.Fatalf("%s is reported, but is not in the index", hit.Document)
			}
		}
		for j := i % (1 + len(names)/50); j < len(names); j += 1 + len(names)/50 {
			if want := h.held.matched(names[j], query, index.K()); 2*want >= result.Total && reported[names[j]] < want {
				t.Fatalf("%s holds %d of %d terms, and is reported with %d", names[j], want, result.Total, reported[names[j]])
			}
		}
	}
}

func TestRandomChangesMissNothing(t *testing.T) {
	folder := t.TempDir()
	rapid.Check(t, func(t *rapid.T) {
		h := &history{path: filepath.Join(folder, "x.rambo")}
		h.options = engine.Options{
			K: 25, Hashes: 3, Force: true,
			Layout:  rapid.SampledFrom(layouts).Draw(t, "layout"),
			Hashing: rapid.SampledFrom([]engine.Hashing{engine.Overlapping, engine.Independent}).Draw(t, "hashing"),
		}
		h.options.Locality = h.options.Hashing == engine.Overlapping && rapid.Bool().Draw(t, "locality")
		h.held = h.batch(t)
		must(t, engine.Build(t.Context(), h.path, h.held.inputs(), h.options))
		changes := map[string]func(*rapid.T){"add": h.add, "remove": h.remove, "stack": h.stack, "fold": h.fold}
		for _, name := range rapid.SliceOfN(rapid.SampledFrom(slices.Sorted(maps.Keys(changes))), 1, 7).Draw(t, "changes") {
			changes[name](t)
			h.check(t)
		}
	})
}

// unrelated returns count documents of that length, numbered from first.
func unrelated(first, count, length int) corpus {
	c := corpus{}
	for i := first; i < first+count; i++ {
		c[fmt.Sprintf("d%04d", i)] = randomDNA(uint64(i), length+i%7*length/4)
	}
	return c
}

func built(t testing.TB, c corpus, options engine.Options) string {
	path := filepath.Join(t.TempDir(), "x.rambo")
	must(t, engine.Build(t.Context(), path, c.inputs(), options))
	return path
}

// strayHits returns how many other documents a stretch of one of these unrelated ones hits, on average.
func strayHits(t *testing.T, path string, c corpus) float64 {
	index, names := opened(t, path), c.names()
	defer index.Close()
	return meanHits(t, index, len(names), 1, func(i int) []byte { return c[names[i]][:150] }) - 1
}

// Absent terms test the cells' heights, and present ones test which documents share cells.
func TestAddKeepsTheErrorRate(t *testing.T) {
	const rate = 0.01
	for _, layout := range layouts {
		for _, first := range []int{5, 400, 600} {
			t.Run(fmt.Sprint(layout, "/", first), func(t *testing.T) {
				path, added := built(t, unrelated(0, first, 1000), engine.Options{Layout: layout, FPR: rate}), corpus{}
				for _, next := range []struct{ count, length int }{{1, 200}, {300, 1000}, {300, 1000}, {2, 1400}, {30, 2000}, {30, 2800}} {
					batch := unrelated(first+len(added), next.count, next.length)
					must(t, engine.Add(t.Context(), path, batch.inputs(), engine.Resources{}))
					maps.Copy(added, batch)
				}
				if stray := strayHits(t, path, added); stray < 0 || stray > 0.3 {
					t.Errorf("a read of an added document hits %.2f others", stray)
				}
				if measured := meanHits(t, opened(t, path), 2000, 1, absent(31)) / float64(first+len(added)); measured > 1.3*rate {
					t.Errorf("the rate has become %.4f", measured)
				}
			})
		}
	}
}

func TestAFoldKeepsAddedDocumentsApart(t *testing.T) {
	// The longest documents need the height of the index's own blocks.
	for _, test := range []struct{ adds, each, length int }{{1, 20, 1000}, {1, 2, 1000}, {8, 1, 1000}, {60, 1, 6000}} {
		path, added := built(t, unrelated(0, 200, 500), engine.Options{Layout: engine.Rambo, Tables: 6}), corpus{}
		for range test.adds {
			batch := corpus{}
			for i := range test.each {
				batch[fmt.Sprint("added", len(added)+i)] = randomDNA(uint64(5000+len(added)+i), test.length)
			}
			must(t, engine.Add(t.Context(), path, batch.inputs(), engine.Resources{}))
			maps.Copy(added, batch)
		}
		_, err := engine.Fold(t.Context(), path, engine.FoldOptions{Times: 1, Force: true})
		must(t, err)
		if stray := strayHits(t, path, added); stray != 0 {
			t.Errorf("%+v: a read of an added document hits %.2f others", test, stray)
		}
	}
}

func TestWritersTakeTurns(t *testing.T) {
	path := built(t, unrelated(0, 2, 500), engine.Options{})
	var group sync.WaitGroup
	for i := range 6 {
		group.Go(func() {
			if err := engine.Add(t.Context(), path, unrelated(10+i, 1, 500).inputs(), engine.Resources{}); err != nil {
				t.Error(err)
			}
		})
	}
	group.Wait()
	if listed, err := engine.ListDocuments(path); err != nil || len(listed) != 8 {
		t.Errorf("got %d documents and %v, want 8", len(listed), err)
	}
}
