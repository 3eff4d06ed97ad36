// Package seq parses the formats that hold sequences.
package seq

import (
	"bytes"
	"slices"
	"strconv"
	"unicode"
	"unicode/utf8"

	"github.com/rambo/rambo/internal/input/charset"
	"github.com/rambo/rambo/internal/input/fault"
	"github.com/rambo/rambo/internal/input/stream"
)

// Records parses FASTA, FASTQ and a bare sequence. Call next, then AppendLetters until it is done.
// No line need fit in memory.
type Records struct {
	In        *stream.Buffer
	WantNames bool
	Stem      string // names the records that have no name

	Name      []byte
	number    int  // of the record, from 1
	Start     int  // its first line
	mark      byte // '>', '@', or 0 for a bare sequence
	Length    int  // its letters so far
	lineStart bool // only filler has come since the last newline
}

// Next reads a header. After the last record it returns io.EOF.
func (r *Records) Next() error {
	in := r.In
	if err := r.skipToRecord(); err != nil {
		return err
	}
	r.number++
	r.Start, r.mark, r.Length, r.lineStart, r.Name = in.Line, in.Data[0], 0, true, r.Name[:0]
	switch {
	case r.mark == '>' || r.mark == '@':
		in.Data = in.Data[1:]
		if !r.WantNames {
			in.SkipLine()
			return nil
		}
		return r.readName()
	case r.mark == charset.Escape:
		return fault.Binary(in.Path, in.Line, charset.Escape)
	case r.number > 1:
		return fault.AtLine(in.Path, in.Line, "a FASTQ record should start here, with @; the quality above may not be as long as its sequence")
	case !isBareSequence(in.Head()):
		return fault.AtLine(in.Path, in.Line, "%w: %s", fault.ErrForeign, describeText(in.Head()))
	}
	r.mark, r.Name = 0, append(r.Name, r.Stem...)
	return nil
}

// skipToRecord passes over blank lines and comments.
func (r *Records) skipToRecord() error {
	in := r.In
	for in.Need(1) {
		switch c := in.Data[0]; {
		case c == '>' || c == '@' || '0' <= c && c <= '9':
			return nil
		case c == '\n' || c == ';' || c == '#':
			in.SkipLine()
		default:
			in.Need(utf8.UTFMax)
			size, skip := filler(in.Data)
			if !skip {
				return nil
			}
			in.Data = in.Data[size:]
		}
	}
	return in.Err
}

func describeText(head []byte) string {
	switch {
	case bytes.HasPrefix(head, []byte("LOCUS ")):
		return "a GenBank file; convert it to FASTA"
	case bytes.HasPrefix(head, []byte("ID   ")):
		return "an EMBL or UniProt file; convert it to FASTA"
	}
	return "not FASTA, FASTQ or a bare sequence (text needs --alphabet text, and a list of files --list)"
}

// readName keeps the header's first word.
func (r *Records) readName() error {
	var bits byte // of all the name's bytes
	for last := false; !last; {
		var piece []byte
		piece, last = r.In.Piece()
		for len(r.Name) == 0 && len(piece) > 0 && isBlank(piece[0]) {
			piece = piece[1:]
		}
		end := 0
		for end < len(piece) && !isBlank(piece[end]) {
			bits |= piece[end]
			end++
		}
		if err := fault.CheckName(len(r.Name) + end); err != nil {
			return fault.AtLine(r.In.Path, r.Start, "%w", err)
		}
		r.Name = append(r.Name, piece[:end]...)
		if end < len(piece) && !last {
			r.In.SkipLine()
			break
		}
	}
	if bits >= utf8.RuneSelf {
		// A header from a web page may have no-break spaces.
		r.Name = bytes.TrimSpace(charset.ToUTF8(r.Name))
		if end := bytes.IndexFunc(r.Name, unicode.IsSpace); end >= 0 {
			r.Name = r.Name[:end]
		}
	}
	if len(r.Name) == 0 {
		r.Name = strconv.AppendInt(append(append(r.Name, r.Stem...), '#'), int64(r.number), 10)
	}
	return nil
}

func isBlank(c byte) bool { return c == ' ' || c == '\t' }

// AppendLetters appends at most a chunk of the record's clean stream, and reports whether that was its end.
func (r *Records) AppendLetters(dst []byte) (_ []byte, done bool, err error) {
	in := r.In
	if !in.Need(1) {
		if err = in.Failure(); err == nil && r.mark == '@' {
			err = fault.AtLine(in.Path, r.Start, "the FASTQ record is cut off before its + line")
		}
		return append(dst, '\n'), true, err
	}
	before := len(dst)
	dst = r.appendPlainLines(dst)
	if len(in.Data) > 0 {
		dst, done, err = r.appendOther(dst)
	}
	r.Length += len(dst) - before
	if !done || err != nil {
		return dst, done, err
	}
	if r.mark == '@' {
		err = r.skipQuality()
	}
	return append(dst, '\n'), true, err
}

// appendPlainLines is the fast path: it stops at the first byte that is neither a letter nor a newline.
func (r *Records) appendPlainLines(dst []byte) []byte {
	data, lines, lineStart := r.In.Data, 0, r.lineStart
	dst = slices.Grow(dst, len(data))
	for {
		n := copyLetters(dst[len(dst):cap(dst)], data)
		dst, data = dst[:len(dst)+n], data[n:]
		if len(data) == 0 || data[0] != '\n' {
			r.In.Data, r.lineStart = data, lineStart && n == 0
			r.In.Line += lines
			return dst
		}
		data, lines, lineStart = data[1:], lines+1, true
	}
}

// appendOther deals with one character that is no letter, and reports whether it ends the sequence.
func (r *Records) appendOther(dst []byte) (_ []byte, done bool, err error) {
	in := r.In
	c := in.Data[0]
	switch {
	case c == '>' || c == '@' && r.lineStart: // cat leaves '>' in mid-line when a file lacks its last newline
		if r.mark == '@' {
			err = fault.AtLine(in.Path, r.Start, "the FASTQ record has no + line")
		}
		return dst, true, err
	case c == '+' && r.lineStart && r.mark == '@':
		return dst, true, nil
	case (c == ';' || c == '#') && r.lineStart:
		in.SkipLine()
		return dst, false, nil
	case c >= utf8.RuneSelf:
		in.Need(utf8.UTFMax)
	}
	size, skip := filler(in.Data)
	in.Data = in.Data[size:]
	switch {
	case skip:
		return dst, false, nil
	case c < ' ':
		return dst, true, fault.Binary(in.Path, in.Line, c)
	}
	r.lineStart = false
	return append(dst, unknown), false, nil
}

// skipQuality goes by length alone, since a quality line may start with any mark.
func (r *Records) skipQuality() error {
	in := r.In
	in.SkipLine()
	first, quality := 0, 0
	for lines := 0; quality < r.Length && in.Need(1); lines++ {
		for last := false; !last; {
			var piece []byte
			piece, last = in.Piece()
			quality += len(piece) - bytes.Count(piece, []byte{' '}) - bytes.Count(piece, []byte{'\t'})
		}
		if lines == 0 {
			first = quality
		}
	}
	switch {
	case quality == r.Length:
		return nil
	case in.Failure() != nil:
		return in.Failure()
	case quality > r.Length:
		quality = first // the rest is most likely the next record
	}
	return fault.AtLine(in.Path, r.Start, "the FASTQ record's lengths disagree: %d letters but %d quality values", r.Length, quality)
}
