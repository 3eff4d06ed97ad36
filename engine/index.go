package engine

import (
	"errors"
	"fmt"
	"io/fs"
	"sync"
	"sync/atomic"

	"github.com/rambo/rambo/internal/input"
	"github.com/rambo/rambo/internal/search"
	"github.com/rambo/rambo/internal/store"
	"github.com/rambo/rambo/simd"
)

// An Index is an open index. It is safe for concurrent use.
//
// It answers from the state that it was opened in, whatever is added or removed later: see [Index.Stale]. If a program
// that takes no lock overwrites the file or cuts it short, queries fail with [ErrDamaged] or [ErrTruncated].
type Index struct {
	path   string
	config input.Config

	inUse     sync.RWMutex // held for reading by whatever touches the mapping
	closing   sync.RWMutex // held for reading by Stale, which must not queue behind a Close that waits for queries
	file      *store.File  // nil once closed
	search    *search.Index
	names     []atomic.Pointer[[namesAtOnce]string] // copied from the mapping when first needed
	searchers sync.Pool
}

// Open maps an index into memory. It reads the names and the maps, but none of the rows.
// It fails with [ErrBusy] during a fold in place.
func Open(path string) (*Index, error) {
	kernels, err := simd.Select()
	if err != nil {
		return nil, err
	}
	file, err := store.Open(path)
	if err != nil {
		return nil, err
	}
	x := &Index{
		path: path, config: input.Config{Alphabet: file.Alphabet, K: int(file.K), StopWords: file.StopWords},
		file: file, names: make([]atomic.Pointer[[namesAtOnce]string], file.Documents.Len()/namesAtOnce+1),
	}
	err = x.guard(func() error {
		x.search = search.NewIndex(file.Data, file.Catalog, kernels)
		x.search.Cached = file.SeemsCached
		return nil
	})
	if err != nil {
		return nil, errors.Join(err, file.Close())
	}
	return x, nil
}

// Close waits for the queries under way, and releases the file. Results stay valid.
func (x *Index) Close() error {
	x.inUse.Lock()
	defer x.inUse.Unlock()
	x.closing.Lock()
	defer x.closing.Unlock()
	if x.file == nil {
		return x.closed()
	}
	file := x.file
	x.file = nil
	return file.Close()
}

// Stale reports whether a program that keeps the index open should close it and open it again: because the file
// has a newer state, has been replaced or overwritten, or because a fold in place is waiting for its readers to
// leave. It takes a few microseconds. A closed index is stale.
func (x *Index) Stale() bool {
	x.closing.RLock()
	defer x.closing.RUnlock()
	return x.file == nil || x.file.Stale()
}

func (x *Index) closed() error { return fmt.Errorf("%s: %w", x.path, fs.ErrClosed) }

// hold keeps the mapping in place while use runs.
func (x *Index) hold(use func() error) error {
	x.inUse.RLock()
	defer x.inUse.RUnlock()
	if x.file == nil {
		return x.closed()
	}
	return x.guard(use)
}

// guard fails if the file was harmed before or while read ran. Each goroutine needs its own.
func (x *Index) guard(read func() error) error { return x.file.Guard(read) }

// Alphabet returns what the index's terms are made of.
func (x *Index) Alphabet() Alphabet { return x.config.Alphabet }

// K returns the letters of a term, or 0 for text.
func (x *Index) K() int { return x.config.K }

const namesAtOnce = 256

// name returns a string that outlives the mapping. Names are copied in groups, which keeps them close in memory.
func (x *Index) name(document int) string {
	group := &x.names[document/namesAtOnce]
	names := group.Load()
	if names == nil {
		names = new([namesAtOnce]string)
		first := document - document%namesAtOnce
		for i := range min(namesAtOnce, x.file.Documents.Len()-first) {
			names[i] = string(x.file.Documents.Name(first + i))
		}
		group.Store(names)
	}
	return names[document%namesAtOnce]
}

// Advice says how the rows that queries need are brought in from disk.
type Advice int

// The kinds of advice.
const (
	AdviceAuto  = Advice(search.Auto)  // AdviceBatch at first, and AdviceWhole after many queries if the file fits the memory
	AdviceWhole = Advice(search.Whole) // read ahead, in huge pages where there are any: the fastest once all is read
	AdviceBatch = Advice(search.Batch) // ask for just the pages needed, many at a time
	AdviceFault = Advice(search.Fault) // read each page when it is touched
)

// String returns the advice's name on the command line.
func (a Advice) String() string {
	if a < AdviceAuto || a > AdviceFault {
		return fmt.Sprintf("unknown (%d)", int(a))
	}
	return [...]string{"auto", "whole", "batch", "fault"}[a]
}

// Advise overrides the index's own choice, which is AdviceAuto. Answers do not depend on it.
func (x *Index) Advise(advice Advice) error {
	if advice < AdviceAuto || advice > AdviceFault {
		return invalid(fmt.Errorf("the advice is %s", advice))
	}
	return x.hold(func() error {
		x.search.Advise(search.Advice(advice))
		return nil
	})
}
