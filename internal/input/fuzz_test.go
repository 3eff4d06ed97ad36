package input

import (
	"bytes"
	"errors"
	"io"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"github.com/rambo/rambo/format"
	"github.com/rambo/rambo/internal/input/decompress"
	"github.com/rambo/rambo/internal/input/fault"
	"github.com/rambo/rambo/internal/input/stream"
	"github.com/rambo/rambo/internal/input/table"
	"github.com/rambo/rambo/internal/input/text"
)

// The three targets together reach every parser. Only FuzzContainers decompresses.

func checkFault(t *testing.T, err error) {
	t.Helper()
	if _, isFault := errors.AsType[*Error](err); err != nil && !isFault {
		t.Fatalf("%v is not an *Error", err)
	}
}

func isCompressed(content string) bool { return decompress.Detect([]byte(content)) != nil }

// parseStream runs a parser on the content, and reports whether it found no fault.
func parseStream(t *testing.T, content string, parse func(*stream.Stream) error) bool {
	s, err := stream.New(io.NopCloser(strings.NewReader(content)), "x", stream.Options{})
	if err == nil {
		defer s.Close()
		err = parse(s)
	}
	checkFault(t, err)
	return err == nil
}

// FuzzSequences wants the same queries however the bytes arrive, and a document that has those queries' letters.
func FuzzSequences(f *testing.F) {
	seeds := []string{
		samHeader + alignments, gunzipped(bamOf(samHeader + alignments)), kmerDump, "ACGTACGTAC\nGGGGCCCCTTA\n", "id,peptide\np," + protein,
		colouredGraph, graphOf([]string{""}, node{randomDNA(1, 63), []uint32{2}}),
	}
	seeds = slices.AppendSeq(slices.AppendSeq(seeds, maps.Values(sameRecords)), maps.Values(sameProbes))
	for _, test := range slices.Concat(formatTests, badFormats, badRecords) {
		seeds = append(seeds, test.content)
	}
	for _, content := range slices.DeleteFunc(seeds, isCompressed) {
		f.Add(content, false)
	}
	f.Add("id,peptide\np,"+protein, true)
	f.Fuzz(func(t *testing.T, content string, isProtein bool) {
		if isCompressed(content) {
			t.Skip()
		}
		cfg := Config{K: 11, KeepRaw: true}
		if isProtein {
			cfg.Alphabet = format.Protein
		}
		whole := readQueries(cfg, strings.NewReader(content))
		checkFault(t, whole.err)
		if len(content)%8 == 0 { // since it takes far longer than the rest
			checkTrickled(t, cfg, content)
		}
		var document bytes.Buffer
		sound := parseStream(t, content, func(s *stream.Stream) error { return copyWhole(&document, s, &cfg, false) })
		if bytes.ContainsFunc(document.Bytes(), func(r rune) bool { return r >= utf8.RuneSelf }) {
			t.Fatalf("%q has a byte that the counter takes for a mark", document.String())
		}
		// Anything else may be a table or lines as queries, and a dump or one sequence as a document.
		isFASTA := strings.HasPrefix(content, ">") && !strings.Contains(content, "\x00") // and not UTF-16
		if sound && isFASTA && whole.err == nil && len(whole.entries) != bytes.Count(document.Bytes(), []byte{'\n'}) {
			t.Fatalf("the queries are %q, and the document %q", whole.entries, document.String())
		}
		AppendClean(nil, []byte(content), Config{Warn: func(string) {}})
	})
}

// checkTrickled repeats the content, since what the head holds always arrives at once.
func checkTrickled(t *testing.T, cfg Config, content string) {
	content = strings.Repeat(content, 2+stream.HeadSize/(len(content)+1))
	whole := readQueries(cfg, strings.NewReader(content))
	trickled := readQueries(cfg, iotest.OneByteReader(strings.NewReader(content)))
	if whole.String() != trickled.String() || (whole.err == nil) != (trickled.err == nil) {
		t.Fatalf("at once: %q, %v\nbyte by byte: %q, %v", whole.entries, whole.err, trickled.entries, trickled.err)
	}
}

// FuzzContainers wants documents with distinct names, or else a fault, from any compressed file or archive.
func FuzzContainers(f *testing.F) {
	seeds := []string{colouredGraph, tarOf(files{"s_R1.fq": fastq, "s_R2.fq": "->s_R1.fq", "p/a.gbk": genBank, "p/a.fna": fasta, "p/g.ctx": colouredGraph})}
	seeds = slices.AppendSeq(seeds, maps.Values(sameBatches))
	for _, content := range sameRecords {
		if isCompressed(content) {
			seeds = append(seeds, content)
		}
	}
	for i, content := range seeds {
		f.Add(content, i%2 == 1)
	}
	folder := f.TempDir()
	f.Fuzz(func(t *testing.T, content string, pairs bool) {
		t.Chdir(folder)
		must(0, os.WriteFile("x", []byte(content), 0o666))
		o := readDocuments(t, Config{K: 11, Pairs: pairs, Threads: 1, Memory: 1}, []string{"x"})
		checkFault(t, o.err)
		if len(slices.Compact(slices.Clone(o.entries))) != len(o.entries) {
			t.Fatalf("the documents are %q", o.entries)
		}
	})
}

// FuzzText reads the content as words, as JSON Lines with that name field, as a list and as a table.
func FuzzText(f *testing.F) {
	seeds := slices.AppendSeq(slices.Collect(maps.Values(sameLists)), maps.Values(sameProbes))
	seeds = append(seeds, jsonLines, "Run 7,,\nsample,R1,reference\na,r 1.fq,sub\na,NA,sub\nb\xe9,sub/r2.fq,sub\n")
	for _, test := range wordTests {
		seeds = append(seeds, test.text)
	}
	for _, test := range htmlTests {
		seeds = append(seeds, test.content)
	}
	for _, content := range seeds {
		f.Add(content, "")
	}
	f.Add(jsonLines, "meta.url")
	folder := f.TempDir()
	f.Fuzz(func(t *testing.T, content, nameField string) {
		if isCompressed(content) {
			t.Skip()
		}
		checkWords(t, content)
		checkFault(t, readQueries(textConfig, strings.NewReader(content)).err)
		parseStream(t, content, func(s *stream.Stream) error {
			return text.CopyJSONLines(io.Discard, s.Buffer, "x", &text.Lines{NameField: nameField}, func(name []byte) error {
				checkName(t, string(name))
				return nil
			})
		})
		t.Chdir(folder)
		checkSheet(t, content)
	})
}

func checkName(t *testing.T, name string) {
	if name == "" || len(name) > fault.MaxName || !utf8.ValidString(name) {
		t.Fatalf("the name is %q", name)
	}
}

// checkWords wants sound words, and a query made of a document's text to have that document's words.
func checkWords(t *testing.T, content string) {
	parseStream(t, content, func(s *stream.Stream) error {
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
}

// checkSheet wants rows as wide as their titles, and sources that have names and files.
func checkSheet(t *testing.T, content string) {
	// No path may lead out of the working folder.
	content = strings.NewReplacer("/", "_", `\`, "_", ".", "_").Replace(strings.ReplaceAll(content, ".fq", "\x01"))
	for path, content := range (files{"list": strings.ReplaceAll(content, "\x01", ".fq"), "r 1.fq": "", "sub_r2.fq": "", "sub": ""}) {
		if _, err := os.Stat(path); err != nil || path == "list" {
			must(0, os.WriteFile(path, []byte(content), 0o666))
		}
	}
	if sheet, err := table.Read("list", nil); err != nil {
		checkFault(t, err)
	} else if slices.ContainsFunc(sheet.Rows, func(r table.Row) bool { return len(r.Cells) != len(sheet.Titles) }) {
		t.Fatalf("the table is %+v", sheet)
	}
	sources, _ := Resolve(nil, []string{"list"}, Config{SkipBad: true})
	for _, s := range sources {
		if checkName(t, s.Name); len(s.Paths) == 0 {
			t.Fatalf("%s has no files", s.Name)
		}
	}
}
