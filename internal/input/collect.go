package input

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/rambo/rambo/format"
	"github.com/rambo/rambo/internal/input/charset"
	"github.com/rambo/rambo/internal/input/cortex"
	"github.com/rambo/rambo/internal/input/decompress"
	"github.com/rambo/rambo/internal/input/fault"
	"github.com/rambo/rambo/internal/input/mincount"
	"github.com/rambo/rambo/internal/input/seq"
	"github.com/rambo/rambo/internal/input/spool"
	"github.com/rambo/rambo/internal/input/stream"
	"github.com/rambo/rambo/internal/input/text"
	"github.com/rambo/rambo/internal/terms"
)

// Streamed is a document that a program supplies.
type Streamed struct {
	Name    string
	Records iter.Seq2[[]byte, error] // raw sequences or texts; no term spans two
}

// maxCollectors keeps the open files, up to four each, within a limit of 256.
const maxCollectors = 32

// Collect finds the documents of the sources, and takes in the streamed ones, which may be nil.
// It spools the clean stream of whatever cannot be read twice or is slow to; other files it only glances at.
func Collect(ctx context.Context, sources []Source, streamed iter.Seq[Streamed], cfg Config) (*Collection, error) {
	if err := cfg.check(); err != nil {
		return nil, err
	}
	c := &Collection{cfg: cfg, windows: cfg.readingWindows()}
	windows := cfg.collectingWindows()
	defer windows.Close()
	collectors := make([]*collector, max(1, min(cfg.threads(), len(sources), maxCollectors)))
	for i := range collectors {
		collectors[i] = newCollector(&c.cfg, len(collectors), windows)
		defer collectors[i].close()
		c.spools = append(c.spools, collectors[i].spool)
	}
	err := collectSources(ctx, collectors, sources, &cfg)
	if err == nil && streamed != nil {
		err = collectors[0].addAllStreamed(ctx, streamed, sources)
	}
	if err != nil {
		return nil, errors.Join(err, c.Close())
	}
	c.documents = collectors[0].documents
	for _, collector := range collectors[1:] {
		c.documents = append(c.documents, collector.documents...)
	}
	nameDocuments(c.documents, &cfg)
	return c, nil
}

func collectSources(ctx context.Context, collectors []*collector, sources []Source, cfg *Config) error {
	group, running := errgroup.WithContext(ctx)
	notices := make([]string, len(sources))
	var next atomic.Int64
	for _, c := range collectors {
		group.Go(func() error {
			c.setContext(running)
			for i := next.Add(1) - 1; i < int64(len(sources)); i = next.Add(1) - 1 {
				before := len(c.documents)
				switch err := c.addSource(sources[i]); {
				case running.Err() != nil:
					return running.Err()
				case cfg.policy().Skips(err):
					notices[i] = fmt.Sprint("skipped ", err)
				case err != nil:
					return err
				case len(c.documents) == before:
					notices[i] = sources[i].Paths[0] + " holds no documents"
				}
			}
			return nil
		})
	}
	if err := group.Wait(); err != nil {
		return err
	}
	for _, notice := range notices {
		if notice != "" {
			cfg.policy().Warnf("%s", notice)
		}
	}
	return nil
}

// A collector is one thread of Collect. Its documents lie one after another in its spool.
type collector struct {
	ctx       context.Context
	cfg       *Config
	opening   stream.Options
	spool     *spool.File
	counter   *mincount.Counter // nil unless rare k-mers are left out
	out       io.Writer         // takes the current document
	documents []document

	origin *origin
	unread int   // of its files
	start  int64 // of the current document
}

func newCollector(cfg *Config, collectors int, windows *decompress.Budget) *collector {
	c := &collector{cfg: cfg, opening: stream.Options{Windows: windows}, spool: &spool.File{Folder: cfg.TempDir}}
	if cfg.MinCount > 1 {
		c.counter = mincount.New(cfg.Alphabet, cfg.K, cfg.MinCount, cfg.memory()/int64(collectors), cfg.TempDir)
	}
	return c
}

func (c *collector) setContext(ctx context.Context) {
	c.ctx, c.out = ctx, cancellable{ctx, c.spool}
	if c.counter != nil {
		c.out = cancellable{ctx, c.counter}
	}
}

func (c *collector) close() {
	if c.counter != nil {
		_ = c.counter.Close() // all of it has been read back
	}
}

// endDocument makes a document of all that was written since the last.
func (c *collector) endDocument(name string, part bool) error {
	if c.counter != nil {
		if err := c.counter.Drain(c.ctx, c.spool); err != nil {
			return err
		}
	}
	end := c.spool.Size()
	c.documents = append(c.documents, document{name: name, origin: c.origin, spool: c.spool, Extent: spool.Extent{Start: c.start, End: end}, part: part})
	c.start = end
	return nil
}

func (c *collector) endPart(name []byte) error { return c.endDocument(string(name), true) }

// allOrNothing runs add, and takes back its documents if it fails.
func (c *collector) allOrNothing(s Source, add func() error) error {
	c.origin, c.unread = &origin{Source: s}, len(s.Paths)
	start, before := c.start, len(c.documents)
	err := add()
	if err != nil {
		c.start, c.documents = start, c.documents[:before]
		c.spool.Rewind(start)
		if c.counter != nil {
			c.counter.Rewind(0)
		}
	}
	return err
}

func (c *collector) addSource(s Source) error {
	return c.allOrNothing(s, func() error {
		direct, err := c.canReadDirectly()
		if err != nil {
			return err
		}
		if direct {
			c.documents = append(c.documents, document{name: s.Name, origin: c.origin})
			return nil
		}
		for _, path := range s.Paths {
			if err := c.spoolFile(path); err != nil {
				return err
			}
		}
		return nil
	})
}

// canReadDirectly reports whether the source is one document in files that are quick to read again.
func (c *collector) canReadDirectly() (bool, error) {
	if c.counter != nil || c.cfg.PerRecord && c.cfg.Alphabet != format.Text {
		return false, nil
	}
	for _, path := range c.origin.Paths {
		stamp, regular := stampFile(path)
		if !regular {
			return false, nil // a pipe must not be opened just for a look
		}
		c.origin.stamps = append(c.origin.stamps, stamp)
		if plain, err := c.isPlain(path); !plain || err != nil {
			return false, err
		}
	}
	return true, nil
}

func (c *collector) isPlain(path string) (bool, error) {
	s, err := stream.Open(path, c.opening)
	if err != nil {
		return false, err
	}
	defer s.Close()
	if s.Slow || !c.cfg.isSmallWindow(s.Window()) {
		return false, nil
	}
	if s.Kind == stream.Graph {
		g, err := cortex.Open(s, c.cfg.Alphabet, c.cfg.K)
		return err == nil && len(g.Samples) == 1, err
	}
	return c.cfg.Alphabet != format.Text || !text.IsJSONLines(s.Buffer), nil
}

func (c *collector) open(path string) (*stream.Stream, error) {
	if _, regular := stampFile(path); regular {
		return stream.Open(path, c.opening)
	}
	return stream.OpenPipe(c.ctx, path, c.opening)
}

// spoolFile adds a file's parts as documents, or its whole to the source's one document.
func (c *collector) spoolFile(path string) error {
	s, err := c.open(path)
	if err != nil {
		return err
	}
	defer s.Close()
	var g *cortex.Graph
	if s.Kind == stream.Graph {
		if g, err = cortex.Open(s, c.cfg.Alphabet, c.cfg.K); err != nil {
			return err
		}
	}
	isText, paths := c.cfg.Alphabet == format.Text, c.origin.Paths
	colours, lines := g != nil && len(g.Samples) > 1, isText && text.IsJSONLines(s.Buffer)
	byRecord := c.cfg.PerRecord && !isText
	switch {
	case (colours || lines) && len(paths) > 1 && !byRecord:
		return fault.File(path, fmt.Errorf("holds several documents, so it cannot be joined with other files as %q", c.origin.Name))
	case colours:
		return g.CopyColours(c.ctx, c.out, c.cfg.repeats, c.cfg.TempDir, func(colour int) error { return c.endDocument(g.ColourName(colour, c.origin.Name), true) })
	case lines:
		return text.CopyJSONLines(c.out, s.Buffer, c.origin.Name, &text.Lines{NameField: c.cfg.NameField, TextField: c.cfg.TextField, StopWords: c.cfg.StopWords}, c.endPart)
	case g != nil:
		err = cortex.Copy(c.out, g, c.cfg.repeats)
	case byRecord:
		return copyRecords(c.out, s, c.cfg, c.origin.Name, c.endPart)
	default:
		err = copyWhole(c.out, s, c.cfg)
	}
	if c.unread--; err != nil || c.unread > 0 && !byRecord {
		return err
	}
	return c.endDocument(c.origin.Name, false)
}

func (c *collector) addAllStreamed(ctx context.Context, streamed iter.Seq[Streamed], sources []Source) error {
	c.setContext(ctx)
	taken := make(map[string]bool, len(sources))
	for _, s := range sources {
		taken[s.Name] = true
	}
	for d := range streamed {
		switch {
		case d.Name == "":
			return errors.New("a streamed document has no name")
		case taken[d.Name]:
			return fmt.Errorf("two documents are named %q", d.Name)
		case fault.CheckName(len(d.Name)) != nil:
			return fmt.Errorf("%.40q: %w", d.Name, fault.CheckName(len(d.Name)))
		}
		taken[d.Name] = true
		err := c.allOrNothing(Source{Name: d.Name}, func() error { return c.addStreamed(d) })
		if err = cmp.Or(ctx.Err(), c.cfg.policy().Tolerate(err)); err != nil {
			return err
		}
	}
	return nil
}

func (c *collector) addStreamed(d Streamed) error {
	if d.Records == nil {
		return c.endDocument(d.Name, false)
	}
	judge := seq.Judge{Alphabet: c.cfg.Alphabet, Path: d.Name}
	words := terms.Splitter{Stop: c.cfg.StopWords}
	var clean []byte
	for raw, err := range d.Records {
		if err != nil {
			return &Error{Path: d.Name, Err: err}
		}
		if c.cfg.Alphabet == format.Text {
			if clean = words.AppendText(clean[:0], charset.ToUTF8(raw)); words.Longest > text.MaxWord {
				return &Error{Path: d.Name, Err: text.ErrLongWord}
			}
		} else {
			clean = seq.Append(clean[:0], raw)
			if err := judge.Add(clean); err != nil {
				return err
			}
		}
		for part := range slices.Chunk(clean, stream.ChunkSize) {
			if _, err := c.out.Write(part); err != nil {
				return err
			}
		}
	}
	if err := judge.Verdict(); err != nil {
		return err
	}
	return c.endDocument(d.Name, false)
}
