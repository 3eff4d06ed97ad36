package terms

import (
	"bytes"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/rambo/rambo/format"
	"github.com/rambo/rambo/simd"
)

var kernels, _ = simd.Select()

func keysOf(s format.Scheme, clean []byte) Keys {
	var k Keys
	k.Add(kernels, s, clean)
	return k
}

func dnaSchemes() *rapid.Generator[format.Scheme] {
	return rapid.Custom(func(t *rapid.T) format.Scheme {
		s := format.Scheme{Alphabet: format.DNA, Hashing: format.Independent, K: rapid.Uint8Range(11, 64).Draw(t, "k"), Hashes: 3}
		if rapid.Bool().Draw(t, "overlapping") {
			s.Hashing, s.Minimizer = format.Overlapping, rapid.SampledFrom([]uint8{0, 7}).Draw(t, "minimizer")
		}
		return s
	})
}

func letters(t *rapid.T, from string, least, most int) []byte {
	return rapid.SliceOfN(rapid.SampledFrom([]byte(from)), least, most).Draw(t, "letters")
}

func TestBothStrandsAndAllSpellingsHaveTheSameKeys(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s, forward := dnaSchemes().Draw(t, "scheme"), letters(t, "ACGT", 64, 150)
		var reverse []byte
		for _, base := range slices.Backward(forward) {
			reverse = append(reverse, "ugca"[bytes.IndexByte([]byte("ACGT"), base)])
		}
		want, got := keysOf(s, forward).Keys, keysOf(s, reverse).Keys
		if slices.Reverse(got); len(want) != len(forward)-s.SubWord()+1 || !slices.Equal(got, want) {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}

// The rolling keys of a long text must be those of its terms one at a time, where every letter is valid.
func TestKeysAreThoseOfTheValidWindows(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s, valid := dnaSchemes().Draw(t, "scheme"), "ACGTUacgtu"
		if rapid.Bool().Draw(t, "protein") {
			s.Alphabet, s.Minimizer, valid = format.Protein, 0, "ACDEFWYacd"
		}
		var clean []byte
		for range rapid.IntRange(1, 4).Draw(t, "runs") {
			clean = append(append(clean, letters(t, valid, 5, 200)...), letters(t, "X*\n\x00\xc1", 0, 2)...)
		}
		var want, got [][]uint64
		for i := 0; i+int(s.K) <= len(clean); i++ {
			if window := clean[i : i+int(s.K)]; len(bytes.Trim(window, valid)) == 0 {
				want = append(want, keysOf(s, window).Keys)
			}
		}
		all, start := keysOf(s, clean), 0
		for _, end := range all.Ends {
			for ; start+KeysPerTerm(s) <= end; start++ {
				got = append(got, all.Keys[start:start+KeysPerTerm(s)])
			}
			start = end
		}
		if !slices.EqualFunc(got, want, slices.Equal) {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}

func TestAStreamLosesNoKeyWhereverItIsCut(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := dnaSchemes().Draw(t, "scheme")
		if rapid.Bool().Draw(t, "text") {
			s = format.Scheme{Alphabet: format.Text, Hashing: format.Independent, Hashes: 1}
		}
		clean, state := make([]byte, 3*pieceLetters), rapid.Uint64().Draw(t, "seed")
		for i := range clean {
			if state = simd.Mix(state + golden); state>>8%97 == 0 {
				clean[i] = '\n'
			} else {
				clean[i] = "ACGT"[state%4]
			}
		}
		var got []uint64
		stream := Stream{Kernels: kernels, Scheme: s, Visit: func(keys []uint64) { got = append(got, keys...) }}
		for chunk := range slices.Chunk(clean, rapid.IntRange(1, 5000).Draw(t, "chunk")) {
			_, _ = stream.Write(chunk)
		}
		stream.Flush()
		want := keysOf(s, clean).Keys
		slices.Sort(got)
		slices.Sort(want)
		if !slices.Equal(slices.Compact(got), slices.Compact(want)) {
			t.Fatal("the sets of keys differ")
		}
	})
}
