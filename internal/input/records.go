package input

import (
	"bytes"
	"slices"
	"strconv"
	"unicode"
	"unicode/utf8"
)

// records parses FASTA, FASTQ and a bare sequence. Call next, then appendLetters until it is done.
// No line need fit in memory.
type records struct {
	in        *buffer
	wantNames bool
	stem      string // names the records that have no name

	name      []byte
	number    int  // of the record, from 1
	start     int  // its first line
	mark      byte // '>', '@', or 0 for a bare sequence
	length    int  // its letters so far
	lineStart bool // only filler has come since the last newline
}

// next reads a header. After the last record it returns io.EOF.
func (r *records) next() error {
	in := r.in
	if err := r.skipToRecord(); err != nil {
		return err
	}
	r.number++
	r.start, r.mark, r.length, r.lineStart, r.name = in.line, in.data[0], 0, true, r.name[:0]
	switch {
	case r.mark == '>' || r.mark == '@':
		in.data = in.data[1:]
		if !r.wantNames {
			in.skipLine()
			return nil
		}
		return r.readName()
	case r.mark == escape:
		return binaryError(in.path, in.line, escape)
	case r.number > 1:
		return lineError(in.path, in.line, "a FASTQ record should start here, with @; the quality above may not be as long as its sequence")
	case !isBareSequence(in.head()):
		return lineError(in.path, in.line, "%w: %s", errForeign, describeText(in.head()))
	}
	r.mark, r.name = 0, append(r.name, r.stem...)
	return nil
}

// skipToRecord passes over blank lines and comments.
func (r *records) skipToRecord() error {
	in := r.in
	for in.need(1) {
		switch c := in.data[0]; {
		case c == '>' || c == '@' || '0' <= c && c <= '9':
			return nil
		case c == '\n' || c == ';' || c == '#':
			in.skipLine()
		default:
			in.need(utf8.UTFMax)
			size, skip := filler(in.data)
			if !skip {
				return nil
			}
			in.data = in.data[size:]
		}
	}
	return in.err
}

func describeText(head []byte) string {
	switch {
	case startsWith(head, "LOCUS "):
		return "a GenBank file; convert it to FASTA"
	case startsWith(head, "ID   "):
		return "an EMBL or UniProt file; convert it to FASTA"
	}
	return "not FASTA, FASTQ or a bare sequence (text needs --alphabet text, and a list of files --list)"
}

// readName keeps the header's first word.
func (r *records) readName() error {
	var bits byte // of all the name's bytes
	for last := false; !last; {
		var piece []byte
		piece, last = r.in.piece()
		for len(r.name) == 0 && len(piece) > 0 && isBlank(piece[0]) {
			piece = piece[1:]
		}
		end := 0
		for end < len(piece) && !isBlank(piece[end]) {
			bits |= piece[end]
			end++
		}
		if err := checkName(len(r.name) + end); err != nil {
			return lineError(r.in.path, r.start, "%w", err)
		}
		r.name = append(r.name, piece[:end]...)
		if end < len(piece) && !last {
			r.in.skipLine()
			break
		}
	}
	if bits >= utf8.RuneSelf {
		// A header from a web page may have no-break spaces.
		r.name = bytes.TrimSpace(toUTF8(r.name))
		if end := bytes.IndexFunc(r.name, unicode.IsSpace); end >= 0 {
			r.name = r.name[:end]
		}
	}
	if len(r.name) == 0 {
		r.name = strconv.AppendInt(append(append(r.name, r.stem...), '#'), int64(r.number), 10)
	}
	return nil
}

func isBlank(c byte) bool { return c == ' ' || c == '\t' }

// appendLetters appends at most a chunk of the record's clean stream, and reports whether that was its end.
func (r *records) appendLetters(dst []byte) (_ []byte, done bool, err error) {
	in := r.in
	if !in.need(1) {
		if err = in.failure(); err == nil && r.mark == '@' {
			err = lineError(in.path, r.start, "the FASTQ record is cut off before its + line")
		}
		return append(dst, '\n'), true, err
	}
	before := len(dst)
	dst = r.appendPlainLines(dst)
	if len(in.data) > 0 {
		dst, done, err = r.appendOther(dst)
	}
	r.length += len(dst) - before
	if !done || err != nil {
		return dst, done, err
	}
	if r.mark == '@' {
		err = r.skipQuality()
	}
	return append(dst, '\n'), true, err
}

// appendPlainLines is the fast path: it stops at the first byte that is neither a letter nor a newline.
func (r *records) appendPlainLines(dst []byte) []byte {
	data, lines, lineStart := r.in.data, 0, r.lineStart
	dst = slices.Grow(dst, len(data))
	for {
		n := copyLetters(dst[len(dst):cap(dst)], data)
		dst, data = dst[:len(dst)+n], data[n:]
		if len(data) == 0 || data[0] != '\n' {
			r.in.data, r.lineStart = data, lineStart && n == 0
			r.in.line += lines
			return dst
		}
		data, lines, lineStart = data[1:], lines+1, true
	}
}

// appendOther deals with one character that is no letter, and reports whether it ends the sequence.
func (r *records) appendOther(dst []byte) (_ []byte, done bool, err error) {
	in := r.in
	c := in.data[0]
	switch {
	case c == '>' || c == '@' && r.lineStart: // cat leaves '>' in mid-line when a file lacks its last newline
		if r.mark == '@' {
			err = lineError(in.path, r.start, "the FASTQ record has no + line")
		}
		return dst, true, err
	case c == '+' && r.lineStart && r.mark == '@':
		return dst, true, nil
	case (c == ';' || c == '#') && r.lineStart:
		in.skipLine()
		return dst, false, nil
	case c >= utf8.RuneSelf:
		in.need(utf8.UTFMax)
	}
	size, skip := filler(in.data)
	in.data = in.data[size:]
	switch {
	case skip:
		return dst, false, nil
	case c < ' ':
		return dst, true, binaryError(in.path, in.line, c)
	}
	r.lineStart = false
	return append(dst, unknown), false, nil
}

// skipQuality goes by length alone, since a quality line may start with any mark.
func (r *records) skipQuality() error {
	in := r.in
	in.skipLine()
	first, quality := 0, 0
	for lines := 0; quality < r.length && in.need(1); lines++ {
		for last := false; !last; {
			var piece []byte
			piece, last = in.piece()
			quality += len(piece) - bytes.Count(piece, []byte{' '}) - bytes.Count(piece, []byte{'\t'})
		}
		if lines == 0 {
			first = quality
		}
	}
	switch {
	case quality == r.length:
		return nil
	case in.failure() != nil:
		return in.failure()
	case quality > r.length:
		quality = first // the rest is most likely the next record
	}
	return lineError(in.path, r.start, "the FASTQ record's lengths disagree: %d letters but %d quality values", r.length, quality)
}
