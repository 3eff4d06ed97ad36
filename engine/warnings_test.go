package engine_test

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/rambo/rambo/engine"
)

func warningTo(warnings *string) engine.Resources {
	return engine.Resources{Warn: func(message string) { *warnings += message }}
}

// A single k-mer gets about 0.02 false hits, or else the build says how many, and names a rate that brings them there.
func TestSingleKmersArePreciseOrWarnedOf(t *testing.T) {
	const bases, aminoAcids, queries = "ACGT", "ACDEFGHIKLMNPQRSTVWY", 4000
	advice := regexp.MustCompile(`about (\S+) false hits.*--fpr (\S+)$`)
	for _, test := range []struct {
		letters   string
		documents int
		options   engine.Options
		warns     bool
	}{
		{bases, 400, engine.Options{}, false},
		{bases, 400, engine.Options{K: 25}, false},
		{bases, 10, engine.Options{K: 21}, false},
		{bases, 400, engine.Options{K: 21}, true},
		{bases, 700, engine.Options{K: 17}, true},
		{aminoAcids, 100, engine.Options{Alphabet: engine.Protein}, true},
	} {
		t.Run(fmt.Sprint(test.documents, test.options.Alphabet, test.options.K), func(t *testing.T) {
			c, random := corpus{}, rand.New(rand.NewPCG(6, 6))
			draw := func(n int) []byte { return mutated(random, make([]byte, n), test.letters, 1) }
			for i := range test.documents {
				c[fmt.Sprint(i)] = draw(1000)
			}
			falseHits := func(options engine.Options) (hits float64, warnings string) {
				options.Resources = warningTo(&warnings)
				index := opened(t, built(t, c, options))
				return meanHits(t, index, queries, 1, func(int) []byte { return draw(index.K()) }), warnings
			}
			hits, warnings := falseHits(test.options)
			if found := advice.FindStringSubmatch(warnings); (found != nil) != test.warns {
				t.Fatalf("%.3f false hits, and the warning %q", hits, warnings)
			} else if test.warns {
				if said, _ := strconv.ParseFloat(found[1], 64); hits < 0.6*said || hits > 1.4*said {
					t.Errorf("%.3f false hits, and the warning %q", hits, warnings)
				}
				test.options.FPR, _ = strconv.ParseFloat(found[2], 64)
				hits, warnings = falseHits(test.options)
			}
			if hits > 0.035 || warnings != "" {
				t.Errorf("with a rate of %g: %.3f false hits, and the warning %q", test.options.FPR, hits, warnings)
			}
		})
	}
}

func TestAddWarnsOfADocumentThatCrowdsTheSubWords(t *testing.T) {
	for _, test := range []struct {
		exact  engine.Exactness
		length int
		warns  bool
	}{{engine.ExactAuto, 5000, false}, {engine.ExactAuto, 1_000_000, true}, {engine.ExactAlways, 1_000_000, false}} {
		var warnings string
		path := built(t, corpus{"plasmid": randomDNA(1, 5000)}, engine.Options{K: 16, FPR: 1e-3, Exact: test.exact})
		must(t, engine.Add(t.Context(), path, corpus{"genome": randomDNA(2, test.length)}.inputs(), warningTo(&warnings)))
		if strings.Contains(warnings, "genome is too large for sub-words") != test.warns {
			t.Errorf("%+v: the warning is %q", test, warnings)
		}
	}
}
