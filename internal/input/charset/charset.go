// Package charset tells how text is encoded, and turns it into UTF-8.
package charset

import (
	"bytes"
	"errors"
	"slices"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// ByteOrderMark is that of UTF-8.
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

// ToUTF8 returns text itself if it is UTF-8. Otherwise it keeps what is sound, and reads the stray bytes as
// Windows-1252.
func ToUTF8(text []byte) []byte {
	if utf8.Valid(text) {
		return text
	}
	sound, stray := census(text)
	decoded := make([]byte, 0, len(text)+2*stray)
	for len(text) > 0 {
		end := 0
		for end < len(text) && (text[end] >= utf8.RuneSelf || isASCIILetter(text[end])) {
			end++
		}
		end = max(1, end)
		decoded, text = appendWord(decoded, text[:end], stray >= sound), text[end:]
	}
	return decoded
}

// census counts the sound characters of several bytes, and the bytes that are part of no character.
func census(text []byte) (sound, stray int) {
	for len(text) > 0 {
		r, size := utf8.DecodeRune(text)
		if size > 1 {
			sound++
		} else if r == utf8.RuneError {
			stray++
		}
		text = text[size:]
	}
	return sound, stray
}

func isASCIILetter(c byte) bool { return 'a' <= c|0x20 && c|0x20 <= 'z' }

// appendWord decodes a run of letters and high bytes. legacy says that the text around it is mostly Windows-1252.
func appendWord(dst, word []byte, legacy bool) []byte {
	sound, _ := census(word)
	isUTF8 := sound > 0 && (!legacy || !isAccident(word))
	for len(word) > 0 {
		r, size := utf8.DecodeRune(word)
		if size == 1 || !isUTF8 {
			r, size = charmap.Windows1252.DecodeByte(word[0]), 1
			if isUTF8 && r >= utf8.RuneSelf {
				r = utf8.RuneError // as a letter it would spoil the sound word beside it
			}
		}
		dst, word = utf8.AppendRune(dst, r), word[size:]
	}
	return dst
}

// isAccident reports whether a word's sound UTF-8 is more likely Windows-1252, as ß“ is: an accented letter and what
// follows it make a lone character of some other script.
func isAccident(word []byte) bool {
	var first rune
	sound, _ := census(word)
	for _, r := range string(word) {
		if r >= utf8.RuneSelf && r != utf8.RuneError {
			first = r
			break
		}
	}
	// Latin letters, accents, punctuation, signs, ligatures and emoji do stand alone among ASCII letters.
	latin := first < 0x250 || 0x300 <= first && first < 0x400 || 0x1e00 <= first && first < 0x2c00 || first >= 0xfb00 && first < 0x20000
	// Samaritan is à and a no-break space.
	return sound == 1 && !latin && (slices.ContainsFunc(word, isASCIILetter) || first>>6 == 0x20)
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
		high += end - start
		if sound, stray := census(text[start:end]); changes >= 4 && stray > sound {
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

// Named returns the encoding that browsers or IANA know by that name, or nil.
func Named(name string) encoding.Encoding {
	if name == "" {
		return nil
	}
	if e, err := htmlindex.Get(name); err == nil {
		return e
	}
	e, _ := ianaindex.IANA.Encoding(name)
	return e
}
