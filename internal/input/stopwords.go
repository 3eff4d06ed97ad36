package input

import (
	"slices"
	"strings"

	"github.com/rambo/rambo/internal/input/charset"
	"github.com/rambo/rambo/internal/input/stream"
	"github.com/rambo/rambo/internal/terms"
)

// english holds words that say nothing of a subject, and what is left of contractions when they split at
// the apostrophe. Words that are often nouns or names too (can, may, will, us, who) are not here.
const english = `
	a an the this that these those each some such both either neither
	i me my we our you your he him his she her it its they them their itself themselves
	am is are was were be been being has have had having do does did
	would should could shall might must
	and or but nor if then than so as because while although though whether
	of to in on at by for with from into onto upon about
	what which whom whose when where why how there here
	no not also too very just
	s t ll re ve isn aren wasn weren hasn hadn doesn didn wouldn shouldn couldn`

// DefaultStopWords returns the English stop words, as CleanStopWords would.
func DefaultStopWords() []string { return CleanStopWords([]string{english}) }

// CleanStopWords returns the words of the texts: normalised, sorted and distinct. It never returns nil.
func CleanStopWords(texts []string) []string {
	var s terms.Splitter
	var clean []byte
	for _, text := range texts {
		clean = s.AppendText(clean, charset.ToUTF8([]byte(text)))
	}
	words := strings.Split(string(clean), "\n")
	words = words[:len(words)-1]
	slices.Sort(words)
	return slices.Compact(words)
}

// ReadStopWords returns the words of a file, as CleanStopWords would. A '#' starts a comment.
func ReadStopWords(path string) ([]string, error) {
	s, err := stream.OpenText(path)
	if err != nil {
		return nil, err
	}
	defer s.Close()
	var texts []string
	err = s.EachLine(func(line []byte, _ int) error {
		text, _, _ := strings.Cut(string(line), "#")
		texts = append(texts, text)
		return nil
	})
	if err != nil {
		return nil, err
	}
	return CleanStopWords(texts), nil
}
