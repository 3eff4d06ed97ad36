// Package escape makes names safe to print. They come from files that the user may not have written, so they are
// escaped wherever they are printed. Distinct names stay distinct.
package escape

import (
	"bytes"
	"strconv"
	"unicode"
	"unicode/utf8"
)

// Name appends a name in a form that is one field of TSV, text to a spreadsheet, and inert on a terminal.
// It does not allocate if dst has room.
func Name[T string | []byte](dst []byte, name T) []byte {
	start := len(dst)
	dst = append(dst, name...)
	if isOrdinary(dst[start:]) {
		return dst
	}
	// The escaped form is built after the raw one, and then moved over it.
	raw, end := dst[start:], len(dst)
	if text := bytes.TrimLeft(raw, " "); len(text) > 0 && startsFormula(text[0]) {
		dst = append(dst, '\'')
	}
	for {
		part, rest, found := bytes.Cut(raw, []byte{'\\'})
		dst = Text(dst, part)
		if !found {
			return append(dst[:start], dst[end:]...)
		}
		dst, raw = append(dst, `\\`...), rest
	}
}

func isOrdinary(name []byte) bool {
	for _, c := range name {
		if c < ' ' || c > '~' || c == '\\' {
			return false
		}
	}
	return len(name) == 0 || name[0] != ' ' && !startsFormula(name[0])
}

// startsFormula includes the quotes, since a spreadsheet strips them and reads what follows.
func startsFormula(c byte) bool {
	return c == '=' || c == '+' || c == '-' || c == '@' || c == '"' || c == '\''
}

// Text appends text with Go's escapes in place of invalid UTF-8 and of the characters that
// end a field or a line, command a terminal, or reorder what it shows.
func Text(dst, text []byte) []byte {
	const hex = "0123456789abcdef"
	for len(text) > 0 {
		r, size := utf8.DecodeRune(text)
		switch {
		case r == utf8.RuneError && size == 1:
			dst = append(dst, '\\', 'x', hex[text[0]>>4], hex[text[0]&15])
		case unicode.In(r, unicode.Cc, unicode.Zl, unicode.Zp, unicode.Bidi_Control):
			var buffer [len(`'\u0000'`)]byte
			quoted := strconv.AppendQuoteRuneToASCII(buffer[:0], r)
			dst = append(dst, quoted[1:len(quoted)-1]...)
		default:
			dst = append(dst, text[:size]...)
		}
		text = text[size:]
	}
	return dst
}
