package text

import (
	"bytes"
	"errors"
	"io"
	"regexp"
	"slices"
	"sync"

	"github.com/dustin/go-humanize"
	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"
	htmlcharset "golang.org/x/net/html/charset"
	"golang.org/x/text/transform"

	"github.com/rambo/rambo/internal/input/fault"
	"github.com/rambo/rambo/internal/input/naming"
	"github.com/rambo/rambo/internal/input/stream"
)

// A markup says how sure it is that a file is HTML.
type markup uint8

const (
	plainText markup = iota
	fragment         // it only starts with a tag, as Markdown and notes may
	page
)

// These are compiled on first use, so that a query does not pay for them.
var (
	htmlStart = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`^(?is)(?:\s|<\?xml.*?>|<!--.*?-->)*<(?:(!doctype\s+html|html|head|body|title|meta)|div|h1|p)[\s>]`)
	})
	markdownLine = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile("\n\n(#{1,6} |```)|\\]\\((http|[./#])") })
)

// markupOf trusts the extension too, since a fragment can start with anything.
func markupOf(in *stream.Buffer) markup {
	switch _, extension := naming.Split(in.Path); extension {
	case ".html", ".htm", ".xhtml":
		return page
	case ".md", ".markdown", ".mdx", ".rmd", ".qmd", ".rst":
		return plainText
	}
	head := bytes.TrimSpace(in.Head())
	if !bytes.HasPrefix(head, []byte("<")) {
		return plainText
	}
	switch start := htmlStart().FindSubmatch(head); {
	case start != nil && start[1] != nil:
		return page
	case start == nil || markdownLine().Match(in.Peek(stream.ChunkSize)):
		return plainText
	}
	return fragment
}

// isProse reports whether what a browser takes for a tag is more likely text, as in "while i<n holds, a>b".
func isProse(raw []byte) bool {
	for i, part := range bytes.Split(bytes.ReplaceAll(raw, []byte{'\''}, []byte{'"'}), []byte{'"'}) {
		if i%2 == 1 {
			continue // a value
		}
		for word := range bytes.FieldsSeq(bytes.ToLower(part)) {
			if word = bytes.Trim(word, "</>"); len(word) > 0 && atom.Lookup(word) == 0 && !bytes.ContainsAny(word, "=-:") {
				return true
			}
		}
	}
	return false
}

func (t *textCopier) html(in *stream.Buffer, kind markup) error {
	tokens := html.NewTokenizer(declaredEncoding(in))
	tokens.SetMaxBuf(stream.MaxLine)
	hidden := false // within a script or a style
	for {
		token := tokens.Next()
		lines := bytes.Count(tokens.Raw(), []byte{'\n'})
		isTag := token == html.StartTagToken || token == html.EndTagToken || token == html.SelfClosingTagToken
		// An error leaves the tag that was never closed.
		if kind == fragment && (token == html.ErrorToken || isTag && isProse(tokens.Raw())) {
			if err := t.add(tokens.Raw(), true); err != nil {
				return err
			}
		}
		switch token {
		case html.ErrorToken:
			if errors.Is(tokens.Err(), html.ErrBufferExceeded) {
				return fault.AtLine(t.path, t.line, "a tag, or the text between two, is longer than the limit of %s", humanize.IBytes(stream.MaxLine))
			}
			return in.Failure()
		case html.TextToken:
			if hidden {
				break
			}
			if err := t.add(tokens.Raw(), true); err != nil {
				return err
			}
		case html.StartTagToken, html.EndTagToken, html.SelfClosingTagToken:
			hidden = t.passTag(tokens, token)
		}
		t.line += lines
	}
}

// passTag ends the word before the current tag, unless that is inline, and reports whether a script or a style follows.
func (t *textCopier) passTag(tokens *html.Tokenizer, token html.TokenType) (hidden bool) {
	name, _ := tokens.TagName()
	tag := atom.Lookup(name)
	hidden = token == html.StartTagToken && (tag == atom.Script || tag == atom.Style)
	if !hidden && tag != atom.Title && tag != atom.Textarea || token == html.SelfClosingTagToken {
		tokens.NextIsNotRawText() // what noscript and the like hold is markup too
	}
	if !slices.Contains(inlineTags, tag) {
		t.clean = t.EndWord(t.clean)
	}
	return hidden
}

// inlineTags can stand in the middle of a word.
var inlineTags = []atom.Atom{
	atom.Span, atom.A, atom.Code, atom.Em, atom.Strong, atom.B, atom.I, atom.U, atom.S, atom.Abbr, atom.Big, atom.Small,
	atom.Cite, atom.Dfn, atom.Font, atom.Kbd, atom.Mark, atom.Samp, atom.Tt, atom.Var, atom.Wbr,
}

// declaredEncoding decodes a page whose meta tag names an encoding that charset.ToUTF8 would not find by itself.
func declaredEncoding(in *stream.Buffer) io.Reader {
	declared, name, _ := htmlcharset.DetermineEncoding(in.Head(), "")
	if in.Marked || name == "utf-8" || name == "windows-1252" {
		return in
	}
	return transform.NewReader(in, declared.NewDecoder())
}
