package input

import (
	"bytes"
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"github.com/rambo/rambo/internal/input/decompress"
	"github.com/rambo/rambo/internal/input/fault"
	"github.com/rambo/rambo/internal/input/stream"
	"github.com/rambo/rambo/internal/input/text"
)

func checkFault(t *testing.T, err error) {
	if _, isFault := errors.AsType[*Error](err); err != nil && !isFault {
		t.Fatalf("%v is not an *Error", err)
	}
}

// fuzzStream runs a parser on the content. It skips what a decompressor would make huge, or would itself parse.
func fuzzStream(t *testing.T, content string, parse func(*stream.Stream) error) {
	if decompress.Detect([]byte(content)) != nil {
		t.Skip()
	}
	s, err := stream.New(io.NopCloser(strings.NewReader(content)), "x", stream.Options{})
	if err == nil {
		defer s.Close()
		err = parse(s)
	}
	checkFault(t, err)
}

// FuzzRecords wants the same queries however the bytes arrive, and a document that is those queries joined.
func FuzzRecords(f *testing.F) {
	for _, content := range sameRecords {
		f.Add(content)
	}
	for _, test := range badRecords {
		f.Add(test.content)
	}
	f.Fuzz(func(t *testing.T, content string) {
		// What the head holds always arrives at once, so the padding puts the content beyond it.
		padded := ">pad\n" + strings.Repeat("A", stream.HeadSize) + "\n" + content
		whole := readQueries(Config{}, strings.NewReader(padded))
		trickled := readQueries(Config{}, iotest.OneByteReader(strings.NewReader(padded)))
		if checkFault(t, whole.err); whole.String() != trickled.String() || (whole.err == nil) != (trickled.err == nil) {
			t.Fatalf("at once: %q, %v\nbyte by byte: %q, %v", whole.entries[1:], whole.err, trickled.entries[1:], trickled.err)
		}
		fuzzStream(t, content, func(s *stream.Stream) error {
			if s.Kind != stream.Text {
				return nil
			}
			var document bytes.Buffer
			err := copyWhole(&document, s, &Config{}, false)
			queries := readQueries(Config{}, strings.NewReader(content))
			if err == nil && queries.err == nil && len(queries.entries) != bytes.Count(document.Bytes(), []byte{'\n'}) {
				t.Fatalf("the queries are %q, and the document %q", queries.entries, document.String())
			}
			if bytes.ContainsFunc(document.Bytes(), func(r rune) bool { return r >= utf8.RuneSelf }) {
				t.Fatalf("%q has a byte that the counter takes for a mark", document.String())
			}
			return err
		})
		AppendClean(nil, []byte(content), Config{Warn: func(string) {}})
	})
}

func FuzzGzipMembers(f *testing.F) {
	for _, name := range []string{"gzip members", "gzip zero-padded", "bgzip"} {
		f.Add(sameRecords[name][2:])
	}
	f.Fuzz(func(t *testing.T, rest string) {
		checkFault(t, readQueries(Config{}, strings.NewReader("\x1f\x8b"+rest)).err)
	})
}

func FuzzGraph(f *testing.F) {
	f.Add(colouredGraph[len("CORTEX"):])
	f.Add(graphOf([]string{""}, node{randomDNA(1, 63), []uint32{2}})[len("CORTEX"):])
	f.Fuzz(func(t *testing.T, rest string) {
		checkFault(t, readQueries(Config{K: 11}, strings.NewReader("CORTEX"+rest)).err)
	})
}

// FuzzText wants sound words, and a query made of a document's text to have that document's words.
func FuzzText(f *testing.F) {
	for _, test := range wordTests {
		f.Add(test.text)
	}
	for _, test := range htmlTests {
		f.Add(test.content)
	}
	f.Fuzz(func(t *testing.T, content string) {
		fuzzStream(t, content, func(s *stream.Stream) error {
			if s.Kind != stream.Text {
				return nil
			}
			plain := !s.Marked && !strings.Contains(content, "<") && len(content) < stream.HeadSize
			var words bytes.Buffer
			err := copyWhole(&words, s, &textConfig, false)
			if !utf8.Valid(words.Bytes()) || strings.Contains("\n"+words.String(), "\n\n") {
				t.Fatalf("the words are %q", words.String())
			}
			if query := AppendClean(nil, []byte(content), textConfig); plain && err == nil && string(query) != words.String() {
				t.Fatalf("the document is %q, and the query %q", words.String(), query)
			}
			return err
		})
		fuzzStream(t, content, func(*stream.Stream) error { return readQueries(textConfig, strings.NewReader(content)).err })
	})
}

func FuzzJSONLines(f *testing.F) {
	f.Add(jsonLines, "", "")
	f.Add(jsonLines, "meta.url", "a.b")
	f.Fuzz(func(t *testing.T, content, nameField, textField string) {
		fuzzStream(t, content, func(s *stream.Stream) error {
			return text.CopyJSONLines(io.Discard, s.Buffer, "x", &text.Lines{NameField: nameField, TextField: textField}, func(name []byte) error {
				if len(name) == 0 || len(name) > fault.MaxName || !utf8.Valid(name) {
					t.Fatalf("the name is %q", name)
				}
				return nil
			})
		})
	})
}
