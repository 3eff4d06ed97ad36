package input

import (
	"bytes"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// This file holds what the tests share: ways to write an input, and ways to read it back.

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func packed(text string, pack func(io.Writer) io.WriteCloser) string {
	var out bytes.Buffer
	w := pack(&out)
	must(io.WriteString(w, text))
	must(0, w.Close())
	return out.String()
}

func gzipped(text string) string {
	return packed(text, func(w io.Writer) io.WriteCloser { return gzip.NewWriter(w) })
}

// bgzipped makes one block. The empty block ends a file.
func bgzipped(text string) string {
	return packed(text, func(w io.Writer) io.WriteCloser {
		z := gzip.NewWriter(w)
		z.Extra = []byte("BC\x02\x00\x00\x00")
		return z
	})
}

func xzipped(text string) string {
	return packed(text, func(w io.Writer) io.WriteCloser { return must(xz.WriterConfig{DictCap: 1 << 16}.NewWriter(w)) })
}

func zstandard(text string) string {
	return packed(text, func(w io.Writer) io.WriteCloser { return must(zstd.NewWriter(w)) })
}

func encoded(e encoding.Encoding, text string) string { return must(e.NewEncoder().String(text)) }

func utf16(text string) string {
	return encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), text)
}

func windows1252(text string) string { return encoded(charmap.Windows1252, text) }

func randomDNA(seed uint64, length int) string {
	random := rand.New(rand.NewPCG(seed, 0))
	bases := make([]byte, length)
	for i := range bases {
		bases[i] = "ACGT"[random.IntN(4)]
	}
	return string(bases)
}

type files = map[string]string

// filesOf gives the same content to each of some paths, which spaces separate.
func filesOf(paths, content string) files {
	contents := files{}
	for path := range strings.FieldsSeq(paths) {
		contents[path] = content
	}
	return contents
}

// enter writes the files into a new folder, and makes that the working one.
func enter(t *testing.T, contents files) {
	t.Helper()
	t.Chdir(t.TempDir())
	for path, content := range contents {
		must(0, os.MkdirAll(filepath.Dir(path), 0o777))
		must(0, os.WriteFile(path, []byte(content), 0o666))
	}
}

// An outcome is all that a user would see: "name=clean stream" for each document or query, with a space for
// each newline, then the warnings and the error.
type outcome struct {
	entries  []string
	warnings string
	err      error
}

func (o *outcome) warn(message string) { o.warnings += message + "\n" }

func (o *outcome) add(name string, clean []byte) {
	o.entries = append(o.entries, name+"="+strings.TrimSuffix(strings.ReplaceAll(string(clean), "\n", " "), " "))
}

func (o *outcome) String() string { return strings.Join(o.entries, "|") }

func (o *outcome) readAll(t *testing.T, c *Collection) {
	defer c.Close()
	for i := 0; i < c.Len() && o.err == nil; i++ {
		var first, second bytes.Buffer
		if o.err = c.Read(t.Context(), i, &first); o.err == nil {
			o.err = c.Read(t.Context(), i, &second)
			if first.String() != second.String() {
				t.Errorf("%s reads differently the second time", c.Name(i))
			}
			o.add(c.Name(i), first.Bytes())
		}
	}
}

func readDocuments(t *testing.T, cfg Config, paths []string, lists ...string) *outcome {
	o := new(outcome)
	cfg.Warn = o.warn
	var sources []Source
	var c *Collection
	if sources, o.err = Resolve(paths, lists, cfg); o.err != nil {
		return o
	}
	if c, o.err = Collect(t.Context(), sources, nil, cfg); o.err == nil {
		o.readAll(t, c)
	}
	return o
}

// readFile reads one file named x.
func readFile(t *testing.T, cfg Config, content string) *outcome {
	enter(t, files{"x": content})
	return readDocuments(t, cfg, []string{"x"})
}

func readQueries(cfg Config, r io.Reader) *outcome {
	o := new(outcome)
	cfg.Warn = o.warn
	q, err := NewQueries(r, "x", cfg)
	for err == nil {
		var name, clean []byte
		if name, clean, err = q.Next(); err == nil {
			o.add(string(name), clean)
			if cfg.KeepRaw && !bytes.HasSuffix(q.Raw(), []byte{'\n'}) {
				panic("a raw query does not end in a newline")
			}
		} else {
			must(0, q.Close())
		}
	}
	if err != io.EOF { //nolint:errorlint // the end must be a bare io.EOF
		o.err = err
	}
	return o
}

// expect wants success, and warnings that hold each of the given texts and are as many.
func (o *outcome) expect(t *testing.T, want string, warnings ...string) {
	t.Helper()
	if o.err != nil || o.String() != want {
		t.Errorf("got %.300q, error %v\nwant %.300q", o.String(), o.err, want)
	}
	if strings.Count(o.warnings, "\n") != len(warnings) {
		t.Errorf("got warnings %q, want %q", o.warnings, warnings)
	}
	for _, warning := range warnings {
		if !strings.Contains(o.warnings, filepath.FromSlash(warning)) {
			t.Errorf("got warnings %q, want %q among them", o.warnings, warning)
		}
	}
}

// expectFault wants an *Error whose text holds want.
func (o *outcome) expectFault(t *testing.T, want string) {
	t.Helper()
	if !(&Config{SkipBad: true}).policy().Skips(o.err) || !strings.Contains(o.err.Error(), want) {
		t.Errorf("got %.100q, error %v\nwant the fault %q", o.String(), o.err, want)
	}
}

// endless repeats a byte for ever.
type endless byte

func (e endless) Read(p []byte) (int, error) {
	return copy(p, bytes.Repeat([]byte{byte(e)}, len(p))), nil
}
