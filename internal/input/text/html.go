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

// htmlStart is compiled on first use, so that a query does not pay for it.
var htmlStart = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^(?is)(\s|<\?xml.*?>|<!--.*?-->)*<(!doctype\s+html|html|head|body|title|meta|div|h1|p)[\s>]`)
})

// IsHTML trusts the extension too, since a fragment can start with anything.
func IsHTML(in *stream.Buffer) bool {
	head := bytes.TrimSpace(in.Head())
	if _, extension := naming.Split(in.Path); slices.Contains([]string{".html", ".htm", ".xhtml"}, extension) {
		return true
	}
	return bytes.HasPrefix(head, []byte("<")) && htmlStart().Match(head)
}

func (t *textCopier) html(in *stream.Buffer) error {
	tokens := html.NewTokenizer(declaredEncoding(in))
	tokens.SetMaxBuf(stream.MaxLine)
	hidden := false // within a script or a style
	for {
		kind := tokens.Next()
		lines := bytes.Count(tokens.Raw(), []byte{'\n'})
		switch kind {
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
			name, _ := tokens.TagName()
			tag := atom.Lookup(name)
			hidden = kind == html.StartTagToken && (tag == atom.Script || tag == atom.Style)
			if !hidden && tag != atom.Title && tag != atom.Textarea || kind == html.SelfClosingTagToken {
				tokens.NextIsNotRawText() // what noscript and the like hold is markup too
			}
			if !slices.Contains(inlineTags, tag) {
				t.clean = t.EndWord(t.clean)
			}
		}
		t.line += lines
	}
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
