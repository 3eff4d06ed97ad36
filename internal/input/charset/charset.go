// Package charset tells how text is encoded, and turns it into UTF-8.
package charset

import (
	"bytes"
	"errors"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const ByteOrderMark = "\ufeff"

// Wide returns the UTF-16 or UTF-32 that head is in, or nil.
func Wide(head []byte) encoding.Encoding {
	switch {
	case bytes.HasPrefix(head, []byte("\xff\xfe\x00\x00")), bytes.HasPrefix(head, []byte("\x00\x00\xfe\xff")):
		return utf32.UTF32(utf32.BigEndian, utf32.ExpectBOM)
	case bytes.HasPrefix(head, []byte("\xff\xfe")), bytes.HasPrefix(head, []byte("\xfe\xff")):
		return unicode.UTF16(unicode.BigEndian, unicode.ExpectBOM)
	case bytes.IndexByte(head, 0) < 0:
		return nil
	}
	// With no mark, spaces, line ends and Latin letters still put their zero bytes all on one side.
	var little, big int
	for i := 0; i+1 < len(head); i += 2 {
		switch {
		case head[i] == 0 && head[i+1] == 0:
			return nil
		case head[i+1] == 0 && head[i] >= '\t':
			little++
		case head[i] == 0 && head[i+1] >= '\t':
			big++
		}
	}
	switch enough := len(head) / 32; {
	case little > enough+8*big:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case big > enough+8*little:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// ToUTF8 returns text itself if it is UTF-8, and otherwise reads it as Windows-1252.
// Text that is mostly sound UTF-8 has only its stray bytes read so.
func ToUTF8(text []byte) []byte {
	if utf8.Valid(text) {
		return text
	}
	var sound, stray int
	for rest := text; len(rest) > 0; {
		r, size := utf8.DecodeRune(rest)
		if size > 1 {
			sound++
		} else if r == utf8.RuneError {
			stray++
		}
		rest = rest[size:]
	}
	decoded := make([]byte, 0, len(text)+2*stray)
	for len(text) > 0 {
		r, size := utf8.DecodeRune(text)
		if size == 1 || stray >= sound {
			r, size = charmap.Windows1252.DecodeByte(text[0]), 1
		}
		decoded, text = utf8.AppendRune(decoded, r), text[size:]
	}
	return decoded
}

var errEncoding = errors.New("the text is in none of UTF-8, UTF-16 and Windows-1252; convert it to UTF-8, as iconv does")

// Decode is ToUTF8, except that it refuses the code pages of other scripts rather than garble them.
// Their letters come in long and varied runs of high bytes, where Western ones stand alone or in pairs.
func Decode(text []byte) ([]byte, error) {
	if utf8.Valid(text) {
		return text, nil
	}
	var high, foreign int
	for start := 0; start < len(text); start++ {
		end, changes := start, 0
		for ; end < len(text) && text[end] >= utf8.RuneSelf; end++ {
			if end > start && text[end] != text[end-1] {
				changes++
			}
		}
		if high += end - start; changes >= 4 && !utf8.Valid(text[start:end]) {
			foreign += end - start
		}
		start = end
	}
	if 2*foreign > high {
		return nil, errEncoding
	}
	return ToUTF8(text), nil
}

// WholeRunes returns text without a character that its end cuts in two.
func WholeRunes(text []byte) []byte {
	for start := len(text) - 1; start >= max(0, len(text)-utf8.UTFMax+1); start-- {
		if !utf8.FullRune(text[start:]) {
			return text[:start]
		}
	}
	return text
}

// Control characters that turn up in text.
const (
	EndOfFile = 0x1a // from DOS
	Escape    = 0x1b
)

// ZeroWidthSpace is left in cells and words by web pages.
const ZeroWidthSpace = 0x200b
