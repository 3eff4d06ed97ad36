package input

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func wrapped(sequence string) string {
	var lines strings.Builder
	for ; sequence != ""; sequence = sequence[min(80, len(sequence)):] {
		lines.WriteString(sequence[:min(80, len(sequence))] + "\n")
	}
	return lines.String()
}

func BenchmarkRead(b *testing.B) {
	prose := strings.Repeat("The kernel maps each page of the file into memory when it is first read.\n", 4000)
	for _, test := range []struct {
		name, content string
		cfg           Config
	}{
		{"tiny", fasta, Config{}},
		{"genome", ">a\n" + wrapped(randomDNA(1, 1<<20)), Config{}},
		{"gzip", gzipped(">a\n" + wrapped(randomDNA(1, 1<<20))), Config{}},
		{"text", prose, textConfig},
		{"html", "<p>" + strings.ReplaceAll(prose, "\n", `</p><p class="line">`), textConfig},
	} {
		b.Run(test.name, func(b *testing.B) {
			path := filepath.Join(b.TempDir(), "x")
			must(0, os.WriteFile(path, []byte(test.content), 0o666))
			c := must(Collect(b.Context(), []Source{{Name: "x", Paths: []string{path}}}, nil, test.cfg))
			defer c.Close()
			b.SetBytes(int64(len(test.content)))
			b.ReportAllocs()
			for b.Loop() {
				must(0, c.Read(b.Context(), 0, io.Discard))
			}
		})
	}
}

func BenchmarkQueries(b *testing.B) {
	for name, layout := range map[string]string{"fasta": ">read_%d\n%s\n", "fastq": "@read_%d\n%s\n+\n%[2]s\n"} {
		b.Run(name, func(b *testing.B) {
			const count = 10000
			var content strings.Builder
			for i := range count {
				fmt.Fprintf(&content, layout, i, randomDNA(uint64(i), 150))
			}
			for b.Loop() {
				q := must(NewQueries(strings.NewReader(content.String()), "x", Config{}))
				for range count {
					_, _, err := q.Next()
					must(0, err)
				}
				must(0, q.Close())
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N)/count, "ns/query")
		})
	}
}

func BenchmarkMinCount(b *testing.B) {
	const count, length = 200000, 150
	reads := []Streamed{streamedOf("reads", sampleReads(1, randomDNA(1, count*length/30), count, length)...)}
	b.SetBytes(count * length)
	for b.Loop() {
		must(0, must(Collect(b.Context(), nil, slices.Values(reads), Config{K: 31, MinCount: 2})).Close())
	}
}
