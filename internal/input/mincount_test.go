package input

import (
	"bytes"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

// countKmers is the oracle: it counts the canonical k-mers of a clean stream.
func countKmers(clean string, k int) map[string]int {
	counts := map[string]int{}
	clean = strings.ReplaceAll(strings.ToUpper(clean), "U", "T")
	for _, run := range strings.FieldsFunc(clean, func(r rune) bool { return !strings.ContainsRune("ACGT", r) }) {
		reverse := reverseComplement(run)
		for i := 0; i+k <= len(run); i++ {
			counts[min(run[i:i+k], reverse[len(run)-i-k:len(run)-i])]++
		}
	}
	return counts
}

func reverseComplement(dna string) string {
	other := []byte(strings.NewReplacer("A", "T", "C", "G", "G", "C", "T", "A").Replace(dna))
	slices.Reverse(other)
	return string(other)
}

// sampleReads has errors, Ns, both strands and both cases.
func sampleReads(seed uint64, genome string, count, length int) (reads []string) {
	random := rand.New(rand.NewPCG(seed, 1))
	for range count {
		read := []byte(genome[random.IntN(len(genome)-length+1):][:length])
		read[random.IntN(length)] = "ACGTN"[random.IntN(5)]
		forms := []string{string(read), reverseComplement(string(read)), strings.ReplaceAll(strings.ToLower(string(read)), "t", "u")}
		reads = append(reads, forms[random.IntN(3)])
	}
	return reads
}

func checkMinCount(t *testing.T, reads []string, cfg Config) (clean string, exact bool) {
	// Two documents, to show that the first leaves nothing behind for the second.
	c := must(Collect(t.Context(), nil, slices.Values([]Streamed{streamedOf("a", reads...), streamedOf("b", reads...)}), cfg))
	defer c.Close()
	var out bytes.Buffer
	must(0, c.Read(t.Context(), 1, &out))
	want := countKmers(strings.Join(reads, "\n"), cfg.K)
	maps.DeleteFunc(want, func(_ string, count int) bool { return count < cfg.MinCount })
	return out.String(), maps.EqualFunc(countKmers(out.String(), cfg.K), want, func(got, _ int) bool { return got == 1 || cfg.K > 32 })
}

func TestMinCountKeepsExactlyTheFrequentKmers(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		seed := rapid.Uint64().Draw(r, "seed")
		reads := sampleReads(seed, randomDNA(seed, 1000), rapid.IntRange(0, 60).Draw(r, "reads"), rapid.IntRange(1, 150).Draw(r, "length"))
		cfg := Config{K: rapid.IntRange(11, 64).Draw(r, "k"), MinCount: rapid.IntRange(2, 5).Draw(r, "count"), Memory: 1}
		if _, exact := checkMinCount(t, reads, cfg); !exact {
			r.Fatal("the k-mers differ from the oracle's")
		}
	})
}

func TestMinCountDoesNotDependOnMemory(t *testing.T) {
	reads := sampleReads(1, randomDNA(1, 100000), 5, 70000) // each longer than a chunk
	roomy, exact := checkMinCount(t, reads, Config{K: 31, MinCount: 3})
	tight, _ := checkMinCount(t, reads, Config{K: 31, MinCount: 3, Memory: 1 << 19})
	if !exact || roomy != tight || roomy == "" {
		t.Errorf("exact: %v; %d bytes with room and %d without", exact, len(roomy), len(tight))
	}
}

func TestMinCountSpansPairedFiles(t *testing.T) {
	enter(t, files{"1.fq": ">r\nAAAAACCCCCGT\n", "2.fq": ">r\nCGGGGGTTTTT\n", "list": "pair\t1.fq\t2.fq\n"})
	readDocuments(t, Config{K: 11, MinCount: 2}, nil, "list").expect(t, "pair=AAAAACCCCCG")
}
