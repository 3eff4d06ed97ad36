package input

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/dustin/go-humanize"

	"github.com/rambo/rambo/format"
)

var errLongQuery = fmt.Errorf("the query is longer than the limit of %s", humanize.IBytes(maxQuery))

// Queries reads one query at a time: a record of sequences, a line of text or a colour of a graph.
// The first that looks like the wrong alphabet gets a warning.
type Queries struct {
	cfg     Config
	stream  *stream
	next    func() (name []byte, err error) // fills clean
	clean   []byte
	limit   int // maxQuery, except in tests
	started bool
	warned  bool
	records records
	words   splitter
	line    []byte
	colours []query
}

type query struct{ name, clean []byte }

// NewQueries reads queries from r, which it does not close. Errors and nameless queries go by name.
func NewQueries(r io.Reader, name string, cfg Config) (*Queries, error) {
	s, err := newStream(io.NopCloser(r), name)
	if err != nil {
		return nil, err
	}
	stem, _ := splitName(name)
	q := &Queries{cfg: cfg, stream: s, limit: maxQuery}
	switch {
	case s.graph:
		q.next = q.nextColour
		if err := q.readGraph(stem); err != nil {
			s.close()
			return nil, err
		}
	case cfg.Alphabet == format.Text:
		q.next, q.words = q.nextLine, splitter{stop: cfg.StopWords}
	default:
		q.next, q.records = q.nextRecord, records{in: s.buffer, wantNames: true, stem: stem}
	}
	return q, nil
}

// Next returns a query's name and clean stream, as views that hold until the next call.
// After the last it returns io.EOF.
func (q *Queries) Next() (name, clean []byte, err error) {
	name, err = q.next()
	if !q.started && errors.Is(err, io.EOF) {
		q.cfg.warnf("%v", &Error{Path: q.stream.path, Err: errors.New("holds no queries")})
	}
	if q.started = true; err != nil {
		return nil, nil, err
	}
	return name, q.clean, nil
}

// Close gives back the buffers.
func (q *Queries) Close() error {
	if q.stream != nil {
		q.stream.close()
	}
	q.stream, q.next = nil, func() ([]byte, error) { return nil, errors.New("the queries are closed") }
	return nil
}

func (q *Queries) nextRecord() ([]byte, error) {
	r := &q.records
	err := r.next()
	q.clean = q.clean[:0]
	for done := false; !done && err == nil; {
		q.clean, done, err = r.appendLetters(q.clean)
		if r.length > q.limit {
			err = lineError(r.in.path, r.start, "%w", errLongQuery)
		}
	}
	if err == nil && !q.warned && mayBeWrongAlphabet(q.clean, q.cfg.Alphabet) {
		if wrong := checkAlphabet(q.clean, q.cfg.Alphabet); wrong != nil {
			q.cfg.warnf("%v", lineError(r.in.path, r.start, "query %q: %w", r.name, wrong))
			q.warned = true
		}
	}
	return r.name, err
}

// nextLine names a query by its text, and passes over blank lines.
func (q *Queries) nextLine() (text []byte, err error) {
	var number int
	for len(text) == 0 {
		if q.line, number, err = q.stream.readLine(q.line); err != nil {
			return nil, err
		}
		if text, err = decodeText(q.line); err != nil {
			return nil, lineError(q.stream.path, number, "%w", err)
		}
		text = bytes.TrimSpace(bytes.TrimSuffix(text, []byte{endOfFile}))
	}
	if q.clean = q.words.appendText(q.clean[:0], text); q.words.longest > maxWord {
		return nil, lineError(q.stream.path, number, "%w", errLongWord)
	}
	return wholeRunes(text[:min(len(text), maxName)]), nil
}

// readGraph holds all the colours at once, since their k-mers come interleaved.
func (q *Queries) readGraph(stem string) error {
	g, err := openGraph(q.stream, &q.cfg)
	if err != nil {
		return err
	}
	q.colours = make([]query, len(g.samples))
	for i := range q.colours {
		q.colours[i].name = []byte(g.colourName(i, stem))
	}
	if len(q.colours) == 1 {
		q.colours[0].name = []byte(stem)
	}
	total := 0
	return g.eachKmer(func(i int, clean []byte, _ uint32) error {
		if total += len(clean); total > q.limit {
			return offsetError(g.in.path, g.in.offset(), "%w", errLongQuery)
		}
		q.colours[i].clean = append(q.colours[i].clean, clean...)
		return nil
	})
}

func (q *Queries) nextColour() ([]byte, error) {
	if len(q.colours) == 0 {
		return nil, io.EOF
	}
	first := q.colours[0]
	q.clean, q.colours = first.clean, q.colours[1:]
	return first.name, nil
}

// AppendClean appends the clean stream of a query that is given whole: a sequence, with or without a FASTA
// header, or words. It warns of a sequence that looks like the wrong alphabet.
func AppendClean(dst, raw []byte, cfg Config) []byte {
	if cfg.Alphabet == format.Text {
		return (&splitter{stop: cfg.StopWords}).appendText(dst, raw)
	}
	start := len(dst)
	for more := true; more; {
		var sequence []byte
		sequence, raw, more = bytes.Cut(raw, []byte{'>'})
		if len(sequence) > 0 || !more {
			dst = appendSequence(dst, sequence)
		}
		// A header that no line follows is taken for sequence, so that nothing is dropped unseen.
		raw = raw[bytes.IndexAny(raw, "\r\n")+1:]
	}
	if clean := dst[start:]; cfg.Warn != nil && mayBeWrongAlphabet(clean, cfg.Alphabet) {
		if wrong := checkAlphabet(clean, cfg.Alphabet); wrong != nil {
			cfg.warnf("query %.20q: %v", bytes.TrimSpace(clean), wrong)
		}
	}
	return dst
}
