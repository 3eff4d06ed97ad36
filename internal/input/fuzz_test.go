package input

import (
	"bytes"
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"
)

func checkFault(t *testing.T, err error) {
	if _, isFault := errors.AsType[*Error](err); err != nil && !isFault {
		t.Fatalf("%v is not an *Error", err)
	}
}

// fuzzStream runs a parser on the content. It skips what a decompressor would make huge, or would itself parse.
func fuzzStream(t *testing.T, content string, parse func(*stream) error) {
	if codecOf([]byte(content)) != nil {
		t.Skip()
	}
	s, err := newStream(io.NopCloser(strings.NewReader(content)), "x")
	if err == nil {
		defer s.close()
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
		padded := ">pad\n" + strings.Repeat("A", headSize) + "\n" + content
		whole := readQueries(Config{}, strings.NewReader(padded))
		trickled := readQueries(Config{}, iotest.OneByteReader(strings.NewReader(padded)))
		if checkFault(t, whole.err); whole.String() != trickled.String() || (whole.err == nil) != (trickled.err == nil) {
			t.Fatalf("at once: %q, %v\nbyte by byte: %q, %v", whole.entries[1:], whole.err, trickled.entries[1:], trickled.err)
		}
		fuzzStream(t, content, func(s *stream) error {
			if s.graph {
				return nil
			}
			var document bytes.Buffer
			err := copyWhole(&document, s, &Config{})
			queries := readQueries(Config{}, strings.NewReader(content))
			if err == nil && queries.err == nil && len(queries.entries) != bytes.Count(document.Bytes(), []byte{'\n'}) {
				t.Fatalf("the queries are %q, and the document %q", queries.entries, document.String())
			}
			if bytes.ContainsFunc(document.Bytes(), func(r rune) bool { return r >= kept }) {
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
	f.Add(colouredGraph[len(graphMagic):])
	f.Add(graphOf([]string{""}, node{randomDNA(1, 63), []uint32{2}})[len(graphMagic):])
	f.Fuzz(func(t *testing.T, rest string) {
		checkFault(t, readQueries(Config{K: 11}, strings.NewReader(graphMagic+rest)).err)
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
		fuzzStream(t, content, func(s *stream) error {
			if s.graph {
				return nil
			}
			plain := !s.marked && !isHTML(s.buffer) && len(content) < headSize
			var words bytes.Buffer
			err := copyWhole(&words, s, &textConfig)
			if !utf8.Valid(words.Bytes()) || strings.Contains("\n"+words.String(), "\n\n") {
				t.Fatalf("the words are %q", words.String())
			}
			if query := AppendClean(nil, []byte(content), textConfig); plain && err == nil && string(query) != words.String() {
				t.Fatalf("the document is %q, and the query %q", words.String(), query)
			}
			return err
		})
		fuzzStream(t, content, func(*stream) error { return readQueries(textConfig, strings.NewReader(content)).err })
	})
}

func FuzzJSONLines(f *testing.F) {
	f.Add(jsonLines, "", "")
	f.Add(jsonLines, "meta.url", "a.b")
	f.Fuzz(func(t *testing.T, content, nameField, textField string) {
		fuzzStream(t, content, func(s *stream) error {
			return copyJSONLines(io.Discard, s.buffer, "x", &Config{NameField: nameField, TextField: textField}, func(name []byte) error {
				if len(name) == 0 || len(name) > maxName || !utf8.Valid(name) {
					t.Fatalf("the name is %q", name)
				}
				return nil
			})
		})
	})
}

// FuzzList stops short of Resolve, which would walk whatever folder the fuzzer named.
func FuzzList(f *testing.F) {
	for _, content := range sameLists {
		f.Add(content)
	}
	folder := f.TempDir()
	f.Fuzz(func(t *testing.T, content string) {
		l := lister{statCache: new(statCache), folder: folder}
		fuzzStream(t, content, func(s *stream) error {
			return s.eachLine(func(line []byte, _ int) error {
				for _, field := range l.fields(string(line)) {
					if field == "" || field != strings.TrimSpace(field) {
						t.Fatalf("%q has the field %q", line, field)
					}
					splitName(field)
				}
				return nil
			})
		})
	})
}
