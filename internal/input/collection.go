package input

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"

	"github.com/rambo/rambo/format"
)

// A Collection is documents in the byte order of their names, which are distinct.
// It keeps no input open between reads.
type Collection struct {
	cfg       Config
	documents []document
	spools    []*spool
}

// A document is read from a spool if it has one, and otherwise from its source's files.
type document struct {
	name   string
	source *origin
	spool  *spool
	extent
	part bool // one of several in its source
}

// An origin is a source as Collect found it.
type origin struct {
	Source
	stamps []stamp // for each path, unless the source is spooled
}

// A stamp tells one version of a file from another.
type stamp struct{ size, modified int64 }

func stampOf(info fs.FileInfo) stamp { return stamp{info.Size(), info.ModTime().UnixNano()} }

// stampFile also reports whether path is a file that can be read twice.
// If it is missing, opening it will say so.
func stampFile(path string) (_ stamp, regular bool) {
	info, err := os.Stat(path)
	if path == stdin || err != nil {
		return stamp{}, false
	}
	return stampOf(info), info.Mode().IsRegular()
}

var errChanged = errors.New("the file changed while it was being indexed")

// Len returns the number of documents.
func (c *Collection) Len() int { return len(c.documents) }

// Name returns the name of document i.
func (c *Collection) Name(i int) string { return c.documents[i].name }

// Read writes the clean stream of document i to w, in chunks cut anywhere. It may be called again, and
// concurrently. A fault in the input is an *Error, and may come after part of the stream.
func (c *Collection) Read(ctx context.Context, i int, w io.Writer) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	d := &c.documents[i]
	w = cancellable{ctx, w}
	if d.spool != nil {
		return d.spool.copyTo(w, d.extent)
	}
	for j, path := range d.source.Paths {
		if err := c.readUnchanged(w, path, d.source.stamps[j]); err != nil {
			return err
		}
	}
	return nil
}

func (c *Collection) readUnchanged(w io.Writer, path string, was stamp) error {
	file, err := openToRead(path)
	if err != nil {
		return fileError(path, err)
	}
	defer file.Close()
	err = c.readFile(w, file, path)
	// A change explains any other fault, so it is looked for either way.
	if info, statErr := file.Stat(); statErr == nil && stampOf(info) != was {
		return fileError(path, errChanged)
	}
	return err
}

func (c *Collection) readFile(w io.Writer, file io.Reader, path string) error {
	s, err := newStream(io.NopCloser(file), path)
	if err != nil {
		return err
	}
	defer s.close()
	if !s.graph {
		return copyWhole(w, s, &c.cfg)
	}
	g, err := openGraph(s, &c.cfg)
	if err != nil {
		return err
	}
	return copyGraph(w, g, 1)
}

// copyWhole writes the clean stream of sequences or text that are all one document.
func copyWhole(w io.Writer, s *stream, cfg *Config) error {
	if cfg.Alphabet == format.Text {
		return copyText(w, s.buffer, cfg.StopWords)
	}
	return copySequences(w, &records{in: s.buffer}, cfg.Alphabet, nil)
}

// Close gives back the temporary space.
func (c *Collection) Close() error {
	var err error
	for _, s := range c.spools {
		err = errors.Join(err, s.close())
	}
	c.spools = nil
	return err
}

// cancellable stops a long document between two chunks.
type cancellable struct {
	ctx context.Context
	w   io.Writer
}

func (c cancellable) Write(p []byte) (int, error) {
	if err := c.ctx.Err(); err != nil {
		return 0, err
	}
	return c.w.Write(p)
}
