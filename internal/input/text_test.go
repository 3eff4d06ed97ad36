package input

import (
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/rambo/rambo/format"
	"github.com/rambo/rambo/internal/input/charset"
	"github.com/rambo/rambo/internal/input/fault"
	"github.com/rambo/rambo/internal/input/text"
)

var textConfig = Config{Alphabet: format.Text, StopWords: DefaultStopWords()}

// These pin the rules for words, which are part of the file format.
var wordTests = []struct{ name, text, want string }{
	{"punctuation splits", "Hello, World! read_file x86-64 3.14", "hello world read file x86 64 3 14"},
	{"stop words", "The cat is on THE mat", "cat mat"},
	{"apostrophes", "Crick's and Crick’s", "crick crick"},
	{"composed or not", "Caf\u00e9 Cafe\u0301", "café café"},
	{"full case folding", "Straße STRASSE ΟΔΟΣ οδος", "strasse strasse οδοσ οδοσ"},
	{"compatibility forms", "ﬁle ＦＩＬＥ ｔｈｅ µm Acme™", "file file μm acme"},
	{"invisible characters", "hy\u00adphen zero\u200bwidth no\u00a0break", "hyphen zero width break"},
	{"scripts with no spaces", "東京abc か\u3099 ｶﾞ 한국어", "東 京 abc が ガ 한국어"},
	{"colour codes", "\x1b[1;31merr\x1b[0mor \x1bx", "error x"},
	{"marks within words", "हिन्दी \u0301x", "हिन्दी x"},
}

func TestWords(t *testing.T) {
	for _, test := range wordTests {
		t.Run(test.name, func(t *testing.T) {
			readFile(t, textConfig, test.text).expect(t, "x="+test.want)
			readQueries(textConfig, strings.NewReader(test.text)).expect(t, test.text+"="+test.want)
			if got := string(AppendClean(nil, []byte(test.text), textConfig)); got != strings.ReplaceAll(test.want, " ", "\n")+"\n" {
				t.Errorf("as an argument: %q", got)
			}
		})
	}
}

func TestTextEncodings(t *testing.T) {
	// In Windows-1252, ß“ happens to be sound UTF-8. The repeats carry words across every kind of boundary.
	text := strings.Repeat("„Fuß“ naïve Œuvre\r\n", 9000)
	want := "x=" + strings.TrimSpace(strings.Repeat("fuss naïve œuvre ", 9000))
	for name, content := range map[string]string{
		"UTF-8":               text,
		"UTF-8 with a mark":   charset.ByteOrderMark + text,
		"UTF-16":              utf16(text),
		"UTF-16 with no mark": encoded(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), text),
		"Windows-1252":        windows1252(text),
		"one stray byte":      strings.Replace(text, "ï", "\xef", 1),
		"xz":                  xzipped(text),
	} {
		t.Run(name, func(t *testing.T) { readFile(t, textConfig, content).expect(t, want) })
	}
}

func TestStrayByteSpoilsNoWordNearIt(t *testing.T) {
	for content, want := range map[string]string{
		"Müller paid \xa35":           "müller paid 5",
		"Grüße\x92 Jürgen \xff мир":   "grüsse jürgen ÿ мир",
		"na\xefve caf\xe9 for Müller": "naïve café müller",
	} {
		readFile(t, textConfig, content).expect(t, "x="+want)
	}
}

var htmlTests = []struct{ name, content, want string }{
	{"markup is not text", `<!DOCTYPE html><title>Top</title><!-- note --><p class="big">one<br>two</p><p>three`, "top one two three"},
	{"scripts and styles", `<html><style>p{color:red}</style><script>if(a<b)x("</p>")</script><noscript><b>plain</b></noscript>`, "plain"},
	{"inline tags join, cells part", `<p><b>W</b>ord<table><td>left</td><td>right</td>`, "word left right"},
	{"entities", "<p>caf&eacute; fish&amp;chips &#x3b1; &amp;lt;", "café fish chips α lt"},
	{"Windows-1252 beside an entity", "<p>na\xefve caf&eacute;", "naïve café"},
	{"UTF-16 that claims otherwise", utf16(`<meta charset="koi8-r">мир`), "мир"},
	{"declared encoding", encoded(charmap.KOI8R, `<meta charset="koi8-r">Мир`), "мир"},
	{"XHTML", `<?xml version="1.0"?><!-- c --><html><script src="x"/><p>seen</p>`, "seen"},
	{"Markdown under a centred title", "<h1 align=center>Guide</h1>\n\nx<n holds\n\n## Brew", "h1 align center guide h1 x n holds brew"},
	{"prose after a tag", "<p>Guide</p> x<n holds, y>z; p<q ends", "guide x n holds y z p q ends"},
	{"text that only looks like it", "<stdio.h> declares puts", "stdio h declares puts"},
}

func TestHTML(t *testing.T) {
	for _, test := range htmlTests {
		t.Run(test.name, func(t *testing.T) { readFile(t, textConfig, test.content).expect(t, "x="+test.want) })
	}
	enter(t, files{"part.html": "some <em>stress</em>"})
	readDocuments(t, textConfig, []string{"part.html"}).expect(t, "part=stress")
	enter(t, files{"guide.md": "<div>\nx<y brew"})
	readDocuments(t, textConfig, []string{"guide.md"}).expect(t, "guide=div x y brew")
}

const jsonLines = `{"id": "b\tc", "text": "Caf\u00e9\nnoir", "meta": {"url": "u1"}, "a.b": "dot"}

{"id": 12345678901234567890, "text": ["one", "\"NaN"], "n": NaN, "meta": {"url": "u2"}, "a.b": "señor"}
{"mean": NaN, "text": null, "meta": {"url": "u3"}, "a.b": 7, "score": NaN, "low": -Infinity}
`

func TestJSONLines(t *testing.T) {
	const want = "12345678901234567890=one nan|b\tc=café noir|x#4="
	for _, content := range []string{jsonLines, utf16(jsonLines), gzipped(jsonLines), strings.ReplaceAll(jsonLines, "\n", "\r\n")} {
		readFile(t, textConfig, content).expect(t, want)
	}
	chosen := Config{Alphabet: format.Text, NameField: "meta.url", TextField: "a.b"}
	readFile(t, chosen, windows1252(jsonLines)).expect(t, "u1=dot|u2=señor|u3=7")
	readFile(t, textConfig, "{\n  \"indented\": true\n}\n").expect(t, "x=indented true")
}

func TestBadText(t *testing.T) {
	const good = `{"id": "a", "text": "b"}` + "\n"
	for _, test := range []struct{ name, content, nameField, want string }{
		{"cut-off JSON", good + `{"id": "b", "te`, "", "x: line 2: not JSON Lines"},
		{"deep JSON", good + strings.Repeat("[", 1<<20), "", "x: line 2: not JSON Lines"},
		{"no object", good + "[1]", "", "x: line 2: not a JSON object"},
		{"no text", `{"id": "a", "body": "b"}`, "", `x: line 1: no field "text"; choose one of ["id","body"] with --text-field`},
		{"no name", good, "url", `x: line 1: no name in the field "url"`},
		{"text that is an object", `{"text": {"a": 1}}`, "", `the field "text" is neither text nor a list`},
		{"long name", `{"text": "", "id": "` + strings.Repeat("n", fault.MaxName+1) + `"}`, "", "x: line 1: the name is longer"},
		{"long word in JSON", good + `{"text": "` + strings.Repeat("w", text.MaxWord+1) + `"}`, "", "x: line 2: a word is longer"},
		{"long word", "one\ntwo " + strings.Repeat("w", text.MaxWord+1), "", "x: line 2: a word is longer than the limit of 1.0 MiB"},
		{"picture", "\x89PNG\r\n\x1a\n\x00\x00\x00\x0dIHDR", "", "x: offset 8: unsupported format: a binary file"},
		{"another code page", encoded(charmap.Windows1251, "Война и мир, роман Толстого"), "", "x: line 1: the text is in none of UTF-8"},
		{"PDF", "%PDF-1.7\n", "", "a PDF file"},
		{"late binary data", strings.Repeat("word\n", 9000) + "\x00", "", "x: line 9001: binary data"},
		{"cut-off page", gzipped("<p>" + randomDNA(1, 90000))[:20000], "", "the gzip data is cut off"},
	} {
		t.Run(test.name, func(t *testing.T) {
			readFile(t, Config{Alphabet: format.Text, NameField: test.nameField}, test.content).expectFault(t, test.want)
		})
	}
}

func TestTextQueries(t *testing.T) {
	content := utf16("red fox\r\n\r\n  of the \r\n{\"text\": 1}")
	readQueries(textConfig, strings.NewReader(content)).expect(t, `red fox=red fox|of the=|{"text": 1}=text 1`)
}

func TestStopWords(t *testing.T) {
	enter(t, files{"german": utf16("# German\r\nDer, die\r\nDASS daß # twice\r\n"), "none": ""})
	if got := must(ReadStopWords("german")); !slices.Equal(got, []string{"dass", "der", "die"}) {
		t.Errorf("got %q", got)
	}
	if got := must(ReadStopWords("none")); got == nil || len(got) > 0 {
		t.Errorf("an empty file gives %#v", got)
	}
	readFile(t, Config{Alphabet: format.Text, StopWords: must(ReadStopWords("german"))}, "Der the Hund").expect(t, "x=the hund")
}
