package input

import (
	"bytes"
	"errors"
	"unicode"

	"github.com/rambo/rambo/format"
)

var (
	errProtein = errors.New("this looks like protein, but the alphabet is dna; protein needs an index built with --alphabet protein")
	errDNA     = errors.New("this looks like DNA, but the alphabet is protein; DNA needs an index built with --alphabet dna")
)

// A letterSet holds letters in both cases.
type letterSet [256]uint8

func newLetterSet(upper string) *letterSet {
	var set letterSet
	for _, letter := range []byte(upper) {
		set[letter], set[letter|0x20] = 1, 1
	}
	return &set
}

func (s *letterSet) count(text []byte) (n int) {
	for _, c := range text {
		n += int(s[c])
	}
	return n
}

var (
	anyLetter   = newLetterSet("ABCDEFGHIJKLMNOPQRSTUVWXYZ")
	nucleotides = newLetterSet("ACGTUN")
	onlyAmino   = newLetterSet("EFILPQ") // no IUPAC code for bases, and a third of a typical protein
)

// sampleSize is how many letters an alphabet is told from.
const sampleSize = 1024

// checkAlphabet returns an error if the start of a clean stream is plainly of the other alphabet.
func checkAlphabet(clean []byte, alphabet format.Alphabet) error {
	sample := clean[:min(len(clean), sampleSize)]
	letters := anyLetter.count(sample)
	if alphabet != format.Protein {
		if amino := onlyAmino.count(sample); amino >= 3 && amino*8 > letters {
			return errProtein
		}
		return nil
	}
	// Silk and other repeats can be all A, G and T, so it takes cysteine too, which is rare in proteins.
	if letters >= 20 && nucleotides.count(sample)*20 >= letters*19 && bytes.ContainsAny(sample, "Cc") {
		return errDNA
	}
	return nil
}

// isBareSequence tells a sequence with no header from prose, tables and other formats.
func isBareSequence(head []byte) bool {
	head, _, _ = bytes.Cut(head, []byte{'>'})
	clean := appendSequence(nil, head)
	letters := anyLetter.count(clean)
	digits := 0
	for _, c := range head {
		if '0' <= c && c <= '9' {
			digits++
		}
	}
	if letters == 0 || digits > letters {
		return false
	}
	if nucleotides.count(clean)*10 >= letters*8 && letters*2 >= len(clean) {
		return true
	}
	// Protein has any letter, but is in one case, unpunctuated, and in groups of ten or more.
	marks := bytes.Count(head, []byte{'*'}) + bytes.Count(head, []byte{'-'}) + bytes.Count(head, []byte{'/'})
	groups := len(bytes.FieldsFunc(head, func(r rune) bool { return unicode.IsSpace(r) || unicode.IsDigit(r) }))
	oneCase := !bytes.ContainsFunc(clean, unicode.IsLower) || !bytes.ContainsFunc(clean, unicode.IsUpper)
	return letters+marks+len("\n") == len(clean) && oneCase && letters > 8*(groups-1)
}

// An alphabetJudge looks at the start of a file, across records, so that one odd record fails no build.
type alphabetJudge struct {
	alphabet format.Alphabet
	path     string
	sample   [sampleSize]byte
	filled   int
}

func (j *alphabetJudge) add(clean []byte) error {
	n := copy(j.sample[j.filled:], clean)
	if j.filled += n; n == 0 || j.filled < sampleSize {
		return nil
	}
	return j.judge()
}

// verdict judges a file that never filled the sample.
func (j *alphabetJudge) verdict() error {
	if j.filled == sampleSize {
		return nil
	}
	return j.judge()
}

func (j *alphabetJudge) judge() error {
	if err := checkAlphabet(j.sample[:j.filled], j.alphabet); err != nil {
		return &Error{Path: j.path, Err: err}
	}
	return nil
}

// mayBeWrongAlphabet is a glance, cheap enough for every query, that spares nearly all from checkAlphabet.
func mayBeWrongAlphabet(clean []byte, alphabet format.Alphabet) bool {
	return (onlyAmino.count(clean[:min(len(clean), 16)]) > 0) != (alphabet == format.Protein)
}
