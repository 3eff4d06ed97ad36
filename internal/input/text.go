package input

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"sync"

	"github.com/dustin/go-humanize"
	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"
	"golang.org/x/net/html/charset"
	"golang.org/x/text/transform"
)

var errLongWord = fmt.Errorf("a word is longer than the limit of %s", humanize.IBytes(maxWord))

// copyText writes the clean stream of plain text or HTML.
func copyText(w io.Writer, in *buffer, stop []string) error {
	room := batches.Get().(*batch)
	defer batches.Put(room)
	t := textCopier{w: w, path: in.path, splitter: splitter{stop: stop}, clean: room[:0], line: 1}
	read := t.plain
	if isHTML(in) {
		read = t.html
	}
	if err := read(in); err != nil {
		return err
	}
	_, err := w.Write(t.endWord(t.clean))
	return err
}

type textCopier struct {
	splitter
	w     io.Writer
	path  string
	line  int
	clean []byte
}

// add takes whole characters, in UTF-8 or Windows-1252. With entities, it reads those of HTML.
func (t *textCopier) add(text []byte, entities bool) error {
	if at := bytes.IndexByte(text, 0); at >= 0 {
		return binaryError(t.path, t.line+bytes.Count(text[:at], []byte{'\n'}), 0)
	}
	text, err := decodeText(text)
	if err != nil {
		return lineError(t.path, t.line, "%w", err)
	}
	if entities && bytes.IndexByte(text, '&') >= 0 {
		text = []byte(html.UnescapeString(string(text)))
	}
	t.clean = t.appendWords(t.clean, text)
	if t.longest > maxWord {
		return lineError(t.path, t.line, "%w", errLongWord)
	}
	if len(t.clean) < chunkSize {
		return nil
	}
	_, err = t.w.Write(t.clean)
	t.clean = t.clean[:0]
	return err
}

func (t *textCopier) plain(in *buffer) error {
	// The encoding is told block by block, so blocks must not depend on how the bytes arrive.
	const block = chunkSize / 2
	for in.need(1) {
		more := in.need(block + 1)
		text := in.data
		if more {
			text = wholeRunes(text[:block])
		}
		if err := t.add(text, false); err != nil {
			return err
		}
		t.line += bytes.Count(text, []byte{'\n'})
		in.data = in.data[len(text):]
	}
	return in.failure()
}

// htmlStart is compiled on first use, so that a query does not pay for it.
var htmlStart = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^(?is)(\s|<\?xml.*?>|<!--.*?-->)*<(!doctype\s+html|html|head|body|title|meta|div|h1|p)[\s>]`)
})

// isHTML trusts the extension too, since a fragment can start with anything.
func isHTML(in *buffer) bool {
	head := bytes.TrimSpace(in.head())
	if _, extension := splitName(in.path); slices.Contains([]string{".html", ".htm", ".xhtml"}, extension) {
		return true
	}
	return startsWith(head, "<") && htmlStart().Match(head)
}

func (t *textCopier) html(in *buffer) error {
	tokens := html.NewTokenizer(declaredEncoding(in))
	tokens.SetMaxBuf(maxLine)
	hidden := false // within a script or a style
	for {
		kind := tokens.Next()
		lines := bytes.Count(tokens.Raw(), []byte{'\n'})
		switch kind {
		case html.ErrorToken:
			if errors.Is(tokens.Err(), html.ErrBufferExceeded) {
				return lineError(t.path, t.line, "a tag, or the text between two, is longer than the limit of %s", humanize.IBytes(maxLine))
			}
			return in.failure()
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
				t.clean = t.endWord(t.clean)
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

// declaredEncoding decodes a page whose meta tag names an encoding that toUTF8 would not find by itself.
func declaredEncoding(in *buffer) io.Reader {
	declared, name, _ := charset.DetermineEncoding(in.head(), "")
	if in.marked || name == "utf-8" || name == "windows-1252" {
		return in
	}
	return transform.NewReader(in, declared.NewDecoder())
}
