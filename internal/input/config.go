// Package input reads documents and queries, in whatever form they come, as clean streams.
//
// The clean stream of sequences is each record's letters and then a newline. Case, U and invalid letters
// are left to package terms. That of text is each normalised word and then a newline.
//
// Resolve names the sources without reading them, and Collect turns those into documents that can be read
// again and again. Beneath both, and beneath Queries, a stream undoes compression and encoding, and one
// parser for each format does the rest. docs/inputs.md gives the rules as users meet them.
package input

import (
	"errors"
	"fmt"

	"github.com/rambo/rambo/format"
)

// Limits, in bytes. docs/inputs.md states them.
const (
	maxName  = 4 << 10
	maxWord  = 1 << 20
	maxLine  = 64 << 20 // of JSON Lines, text queries, lists and stop words; also a piece of HTML
	maxQuery = 1 << 30
)

// Config says how to read. A zero Alphabet means DNA.
type Config struct {
	Alphabet  format.Alphabet
	K         int
	StopWords []string // as CleanStopWords returns them; nil drops no word
	PerRecord bool     // each FASTA or FASTQ record is a document
	SkipBad   bool     // warn of a faulty input and go on without it
	MinCount  int      // leave out the k-mers that a document has fewer times than this
	NameField string   // of JSON Lines
	TextField string
	Memory    int64 // for counting k-mers
	Threads   int
	TempDir   string
	Warn      func(string) // may be nil; called only on the caller's goroutine
}

func (c *Config) check() error {
	switch {
	case c.MinCount < 0:
		return errors.New("--min-count cannot be negative")
	case c.MinCount > 1 && c.Alphabet == format.Text:
		return errors.New("--min-count counts k-mers, and text has none")
	case c.MinCount > 1 && c.PerRecord:
		return errors.New("--min-count counts across the records of a document, so it cannot go with --per-record")
	case (c.NameField != "" || c.TextField != "") && c.Alphabet != format.Text:
		return errors.New("--name-field and --text-field are for JSON Lines, which need --alphabet text")
	}
	return nil
}

func (c *Config) warnf(message string, args ...any) {
	if c.Warn != nil {
		c.Warn(fmt.Sprintf(message, args...))
	}
}

// skips reports whether err is a fault that SkipBad passes over.
func (c *Config) skips(err error) bool {
	var fault *Error
	return c.SkipBad && errors.As(err, &fault)
}

// tolerate returns err, or warns of it if it is to be skipped.
func (c *Config) tolerate(err error) error {
	if !c.skips(err) {
		return err
	}
	c.warnf("skipped %v", err)
	return nil
}
