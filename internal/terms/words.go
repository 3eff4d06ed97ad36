package terms

import (
	"slices"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"
)

// The rules in this file decide which terms an index holds, so they are part of the file format.

const escape = 0x1b

// A class is what a character does to a word.
type class uint8

const (
	separator class = iota
	letter          // or digit
	accent          // continues a word, but starts none
	invisible       // a soft hyphen, a joiner: left out, and the word goes on
	ideograph       // a word by itself, since its script has no spaces
)

func classOf(r rune) class {
	if r >= utf8.RuneSelf {
		after, _ := slices.BinarySearch(classStarts[:], uint32(r+1)<<4)
		return class(classStarts[after-1] & 0xf)
	}
	if asciiFold[r] != 0 {
		return letter
	}
	return separator
}

// asciiFold maps letters and digits to lower case, and all other bytes to 0.
var asciiFold = func() (fold [256]byte) {
	for _, c := range []byte("0123456789abcdefghijklmnopqrstuvwxyz") {
		fold[c], fold[unicode.ToUpper(rune(c))] = c, c
	}
	return fold
}()

var caseFolder = cases.Fold()

// A Splitter finds the words of UTF-8 text that comes in pieces.
type Splitter struct {
	Stop    []string // sorted
	word    []byte   // begun and not yet ended
	foreign bool     // word is not all ASCII
	alone   bool     // word is an ideograph
	code    uint8    // bytes of a terminal code that have gone by, up to 2
	Longest int      // the bytes of the longest word so far
}

// AppendWords appends the words that end within text, which must hold whole characters.
func (s *Splitter) AppendWords(dst, text []byte) []byte {
	for len(text) > 0 {
		if (s.code > 0 || text[0] == escape) && s.inCode(text[0]) {
			text = text[1:]
			continue
		}
		if asciiFold[text[0]] != 0 && !s.alone {
			text = s.takeASCII(text)
			continue
		}
		r, size := utf8.DecodeRune(text)
		switch class := classOf(r); {
		case class == separator:
			dst = s.EndWord(dst)
		case class == invisible, class == accent && len(s.word) == 0:
		default:
			if class == ideograph || class == letter && s.alone {
				dst = s.EndWord(dst)
				s.alone = class == ideograph
			}
			s.word, s.foreign = append(s.word, text[:size]...), true
		}
		text = text[size:]
	}
	s.Longest = max(s.Longest, len(s.word))
	return dst
}

// takeASCII adds the letters and digits that text starts with to the word, and returns the rest.
func (s *Splitter) takeASCII(text []byte) []byte {
	word := s.word
	for len(text) > 0 && asciiFold[text[0]] != 0 {
		word, text = append(word, asciiFold[text[0]]), text[1:]
	}
	s.word = word
	return text
}

// inCode reports whether c belongs to a terminal's colour code, such as ESC [ 3 1 m in a log.
func (s *Splitter) inCode(c byte) bool {
	switch {
	case c == escape:
		s.code = 1
	case s.code == 1 && c == '[', s.code == 2 && '0' <= c && c <= '?':
		s.code = 2
	default:
		last := s.code == 2 && '@' <= c && c <= '~'
		s.code = 0
		return last
	}
	return true
}

// EndWord appends the word under way, if any.
func (s *Splitter) EndWord(dst []byte) []byte {
	word := s.word
	s.Longest = max(s.Longest, len(word))
	if s.foreign {
		word = norm.NFKC.Bytes(caseFolder.Bytes(norm.NFKD.Bytes(word)))
	}
	s.word, s.foreign, s.alone = s.word[:0], false, false
	if len(word) == 0 || s.isStopWord(word) {
		return dst
	}
	return append(append(dst, word...), '\n')
}

func (s *Splitter) isStopWord(word []byte) bool {
	low, high := 0, len(s.Stop)
	for low < high {
		middle := (low + high) / 2
		// Most steps are settled by the first byte.
		if stop := s.Stop[middle]; stop == "" || stop[0] < word[0] || stop[0] == word[0] && stop < string(word) {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low < len(s.Stop) && s.Stop[low] == string(word)
}

// AppendText appends the clean stream of a whole text in UTF-8.
func (s *Splitter) AppendText(dst, text []byte) []byte {
	s.code = 0
	return s.EndWord(s.AppendWords(slices.Grow(dst, len(text)+1), text))
}
