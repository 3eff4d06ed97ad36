package engine

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/rambo/rambo/internal/report"
	"github.com/rambo/rambo/internal/store"
)

// A Library is one or more open indexes, and perhaps metadata about their documents. It answers as the indexes would
// if they were stacked. It is safe for concurrent use, for as long as the indexes are open.
type Library struct {
	indexes []*Index
	// Documents are numbered through all the indexes, in the order of their names. With one index these are nil.
	numbers [][]uint32 // for each index and each of its documents
	places  []place    // for each number

	catalog *report.Catalog // nil in the library that an Index makes for one call
}

// A place is a document of one of a library's indexes.
type place struct{ index, document uint32 }

// NewLibrary joins indexes, which stay the caller's to close. They must have the same alphabet, k and stop words, and
// no name in common. If there is metadata, warn is told how many documents it lacks. Both may be nil.
func NewLibrary(indexes []*Index, metadata *Metadata, warn func(string)) (*Library, error) {
	if len(indexes) == 0 {
		return nil, invalid(errors.New("there is no index"))
	}
	l := &Library{indexes: slices.Clone(indexes)}
	for _, x := range indexes[1:] {
		if err := sameTerms(indexes[0], x); err != nil {
			return nil, err
		}
	}
	err := l.hold(func() error {
		documents := 0
		for _, x := range indexes {
			documents += x.file.Documents.Len()
		}
		l.catalog = report.NewCatalog(documents, indexes[0].K(), l.name, l.exact)
		if err := l.number(); err != nil || metadata == nil {
			return err
		}
		return l.join(metadata, Resources{Warn: warn}.withDefaults().Warn)
	})
	if err != nil {
		return nil, err
	}
	return l, nil
}

func sameTerms(a, b *Index) error {
	switch {
	case a.Alphabet() != b.Alphabet():
		return fmt.Errorf("%w: the alphabet is %s in %s, but %s in %s", ErrMismatch, a.Alphabet(), a.path, b.Alphabet(), b.path)
	case a.K() != b.K():
		return fmt.Errorf("%w: k is %d in %s, but %d in %s", ErrMismatch, a.K(), a.path, b.K(), b.path)
	case !slices.Equal(a.config.StopWords, b.config.StopWords):
		return fmt.Errorf("%w: %s and %s have different stop words", ErrMismatch, a.path, b.path)
	}
	return nil
}

func (l *Library) number() error {
	if len(l.indexes) == 1 {
		return nil
	}
	l.places = make([]place, 0, l.Len())
	for i, x := range l.indexes {
		l.numbers = append(l.numbers, make([]uint32, x.file.Documents.Len()))
		for document := range l.numbers[i] {
			l.places = append(l.places, place{uint32(i), uint32(document)})
		}
	}
	name := func(p place) string { return l.indexes[p.index].name(int(p.document)) }
	slices.SortFunc(l.places, func(a, b place) int { return cmp.Or(cmp.Compare(name(a), name(b)), cmp.Compare(a.index, b.index)) })
	for number, p := range l.places {
		if before := l.places[max(number-1, 0)]; number > 0 && name(before) == name(p) {
			return fmt.Errorf("%w: %q is in both %s and %s", ErrDuplicate, name(p), l.indexes[before.index].path, l.indexes[p.index].path)
		}
		l.numbers[p.index][p.document] = uint32(number)
	}
	return nil
}

// Len returns the number of documents.
func (l *Library) Len() int { return l.catalog.Len }

// Columns returns the names of the metadata's columns, without the one that names the documents. A name that
// [Library.Report] has a column of its own for, such as total, becomes metadata.total.
func (l *Library) Columns() []string {
	if l.catalog.Metadata == nil {
		return nil
	}
	return slices.Clone(l.catalog.Metadata.Columns)
}

// Document describes document i, counted from 0 in the order of names, and returns its cell in each of
// [Library.Columns]. The cells are nil if the metadata lacks it.
func (l *Library) Document(i int) (info DocumentInfo, cells []string, err error) {
	if i < 0 || i >= l.Len() {
		return info, nil, fmt.Errorf("%w: number %d of %d", ErrNoDocument, i, l.Len())
	}
	if l.catalog.Metadata != nil {
		cells = slices.Clone(l.catalog.Metadata.Row(i))
	}
	p := l.place(i)
	x := l.indexes[p.index]
	err = x.hold(func() error {
		info = DocumentInfo{Name: l.name(i), Terms: x.file.Documents.Terms[p.document]}
		return nil
	})
	return info, cells, err
}

// hold keeps every index's mapping in place while use runs.
func (l *Library) hold(use func() error) error { return l.within((*Index).hold, use) }

// guard is Index.guard for every index.
func (l *Library) guard(read func() error) error { return l.within((*Index).guard, read) }

// within calls use inside a wrapper for each index.
func (l *Library) within(wrapper func(*Index, func() error) error, use func() error) error {
	if len(l.indexes) == 1 {
		return wrapper(l.indexes[0], use)
	}
	wrapped := func() (err error) {
		if fault := store.Guard(func() error { err = use(); return nil }); fault != nil {
			return fmt.Errorf("one of the %d indexes: %w", len(l.indexes), fault)
		}
		return err
	}
	for _, x := range l.indexes {
		inner := wrapped
		wrapped = func() error { return wrapper(x, inner) }
	}
	return wrapped()
}

// check fails if an index has been overwritten or cut short, so that what was read from it must not be passed on.
func (l *Library) check() error {
	for _, x := range l.indexes {
		if err := x.file.Check(); err != nil {
			return err
		}
	}
	return nil
}

func (l *Library) place(document int) place {
	if l.places == nil {
		return place{0, uint32(document)}
	}
	return l.places[document]
}

func (l *Library) name(document int) string {
	p := l.place(document)
	return l.indexes[p.index].name(int(p.document))
}

func (l *Library) exact(document int) bool {
	p := l.place(document)
	return l.indexes[p.index].search.Exact(int(p.document))
}
