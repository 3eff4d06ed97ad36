package input

import (
	"errors"
	"io"
	"sync"

	"github.com/rambo/rambo/format"
)

// A batch has room for what is gathered before a write, and for the chunk that takes it over the mark.
type batch [2*chunkSize + 16]byte

var batches = sync.Pool{New: func() any { return new(batch) }}

// copySequences writes the clean stream of every record to w. If split is not nil, it is called with each
// record's name once that record has been written.
func copySequences(w io.Writer, r *records, alphabet format.Alphabet, split func(name []byte) error) error {
	room := batches.Get().(*batch)
	defer batches.Put(room)
	clean := room[:0]
	judge := alphabetJudge{alphabet: alphabet, path: r.in.path}
	flush := func() error {
		if err := judge.add(clean); err != nil {
			return err
		}
		_, err := w.Write(clean)
		clean = clean[:0]
		return err
	}
	var err error
	for err = r.next(); err == nil; err = r.next() {
		for done := false; !done; {
			clean, done, err = r.appendLetters(clean)
			if err == nil && (len(clean) >= chunkSize || done && split != nil) {
				err = flush()
			}
			if err != nil {
				return err
			}
		}
		if split != nil {
			if err := split(r.name); err != nil {
				return err
			}
		}
	}
	if !errors.Is(err, io.EOF) {
		return err
	}
	if err := flush(); err != nil {
		return err
	}
	return judge.verdict()
}
