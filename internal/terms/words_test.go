package terms

import (
	"testing"
	"unicode"

	"github.com/cespare/xxhash/v2"
)

// classByCategory is how docs/inputs.md defines the classes.
func classByCategory(r rune) class {
	switch {
	case r == 0xff9e || r == 0xff9f: // half-width voicing marks, which Unicode calls letters
		return accent
	case unicode.In(r, unicode.L, unicode.N) && unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Katakana):
		return ideograph
	case unicode.In(r, unicode.L, unicode.N):
		return letter
	case unicode.In(r, unicode.Cf, unicode.Variation_Selector) && r != 0x200b:
		return invisible
	case unicode.IsMark(r):
		return accent
	}
	return separator
}

func TestClassesAreThoseOfUnicode15(t *testing.T) {
	if unicode.Version != "15.0.0" {
		t.Skip("this Go has the tables of Unicode", unicode.Version)
	}
	for r := range rune(unicode.MaxRune + 1) {
		if got, want := classOf(r), classByCategory(r); got != want {
			t.Fatalf("%U has the class %d, want %d", r, got, want)
		}
	}
}

// If a newer Go or x/text fails this, it would miss words in indexes that exist. Never change the sum.
func TestEveryCharacterGivesTheWordsThatItAlwaysHas(t *testing.T) {
	var s Splitter
	var words []byte
	for r := range rune(unicode.MaxRune + 1) {
		words = s.AppendText(words, []byte("e"+string(r)+"x"))
	}
	if got := xxhash.Sum64(words); got != 0x6e5c144dd84b4c94 {
		t.Errorf("the words sum to %#x", got)
	}
}
