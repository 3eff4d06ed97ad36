package input

import (
	"io"
	"os"
	"runtime"
	"strings"
	"testing"

	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
)

// withWindow compresses with a window that is declared whatever the length of the text, as on a pipe.
func withWindow(text string, window int) map[string]string {
	return map[string]string{
		"xz": packed(text, func(w io.Writer) io.WriteCloser { return must(xz.WriterConfig{DictCap: window}.NewWriter(w)) }),
		"zstd": packed(text, func(w io.Writer) io.WriteCloser {
			z := must(zstd.NewWriter(w, zstd.WithWindowSize(window), zstd.WithEncoderConcurrency(1)))
			must(0, z.Flush())
			return z
		}),
	}
}

func TestDeclaredWindowIsNotAllocated(t *testing.T) {
	const window = 64 << 20
	dna := randomDNA(1, 200000)
	for codec, content := range withWindow(dna, window) {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		readFile(t, Config{Memory: 1, Threads: 1}, content).expect(t, "x="+dna)
		if runtime.ReadMemStats(&after); after.TotalAlloc-before.TotalAlloc > window/2 {
			t.Errorf("%s took %d bytes", codec, after.TotalAlloc-before.TotalAlloc)
		}
	}
}

func TestWindowThatIsNeededNamesTheFlag(t *testing.T) {
	dna, gap := randomDNA(1, 20000), strings.Repeat("\n", 2*usualWindow+usualWindow/4)
	content := packed(">a\n"+dna+gap+dna, func(w io.Writer) io.WriteCloser {
		return must(zstd.NewWriter(w, zstd.WithWindowSize(4*usualWindow), zstd.WithEncoderConcurrency(1)))
	})
	readFile(t, Config{Memory: 1}, content).expectFault(t, "raise --memory")
	readFile(t, Config{}, content).expect(t, "x="+dna+dna)
}

func TestCompressedDocumentsAreDecompressedOnce(t *testing.T) {
	dna := randomDNA(1, 400000)
	for _, test := range []struct {
		name string
		cfg  Config
		kept int // of the three documents
	}{
		{"room for all", Config{Cache: 1 << 30}, 3},
		{"room for one", Config{Cache: 600000}, 1},
		{"no room", Config{}, 0},
		{"no folder", Config{Cache: 1 << 30, TempDir: "missing"}, 0},
	} {
		t.Run(test.name, func(t *testing.T) {
			enter(t, files{"a.fa": gzipped(dna), "b.fa": gzipped(dna[1:]), "c.fa": gzipped(dna[2:])})
			c := must(Collect(t.Context(), must(Resolve([]string{"."}, nil, test.cfg)), nil, test.cfg))
			defer c.Close()
			for pass, readable := range []int{c.Len(), test.kept} {
				for i := range c.Len() {
					var got strings.Builder
					if err := c.Read(t.Context(), i, &got); (err == nil) != (i < readable) || err == nil && got.String() != dna[i:]+"\n" {
						t.Errorf("pass %d: %s has %d bytes, error %v", pass, c.Name(i), got.Len(), err)
					}
					must(0, os.RemoveAll(c.Name(i)+".fa"))
				}
			}
		})
	}
}
