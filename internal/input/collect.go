package input

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"runtime"
	"slices"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/rambo/rambo/format"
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
	c := &Collection{cfg: cfg}
	collectors := make([]*collector, max(1, min(cmp.Or(cfg.Threads, runtime.GOMAXPROCS(0)), len(sources), maxCollectors)))
	for i := range collectors {
		collectors[i] = newCollector(&c.cfg, len(collectors))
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
				case cfg.skips(err):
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
			cfg.warnf("%s", notice)
		}
	}
	return nil
}

// A collector is one thread of Collect. Its documents lie one after another in its spool.
type collector struct {
	ctx       context.Context
	cfg       *Config
	spool     *spool
	counter   *counter  // nil unless rare k-mers are left out
	out       io.Writer // takes the current document
	documents []document

	source *origin
	unread int   // of its files
	start  int64 // of the current document
}

func newCollector(cfg *Config, collectors int) *collector {
	c := &collector{cfg: cfg, spool: &spool{folder: cfg.TempDir}}
	if cfg.MinCount > 1 {
		c.counter = newCounter(cfg, collectors)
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
		_ = c.counter.close() // all of it has been read back
	}
}

// repeats is how many occurrences of a k-mer matter.
func (c *collector) repeats() int { return max(1, c.cfg.MinCount) }

// endDocument makes a document of all that was written since the last.
func (c *collector) endDocument(name string, part bool) error {
	if c.counter != nil {
		if err := c.counter.drain(c.ctx, c.spool); err != nil {
			return err
		}
	}
	end := c.spool.size()
	c.documents = append(c.documents, document{name: name, source: c.source, spool: c.spool, extent: extent{c.start, end}, part: part})
	c.start = end
	return nil
}

func (c *collector) endPart(name []byte) error { return c.endDocument(string(name), true) }

// allOrNothing runs add, and takes back its documents if it fails.
func (c *collector) allOrNothing(source Source, add func() error) error {
	c.source, c.unread = &origin{Source: source}, len(source.Paths)
	start, before := c.start, len(c.documents)
	err := add()
	if err != nil {
		c.start, c.documents = start, c.documents[:before]
		c.spool.rewind(start)
		if c.counter != nil {
			c.counter.rewind(0)
		}
	}
	return err
}

func (c *collector) addSource(source Source) error {
	return c.allOrNothing(source, func() error {
		direct, err := c.canReadDirectly()
		if err != nil {
			return err
		}
		if direct {
			c.documents = append(c.documents, document{name: source.Name, source: c.source})
			return nil
		}
		for _, path := range source.Paths {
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
	for _, path := range c.source.Paths {
		stamp, regular := stampFile(path)
		if !regular {
			return false, nil // a pipe must not be opened just for a look
		}
		c.source.stamps = append(c.source.stamps, stamp)
		if plain, err := c.isPlain(path); !plain || err != nil {
			return false, err
		}
	}
	return true, nil
}

func (c *collector) isPlain(path string) (bool, error) {
	s, err := openStream(path)
	if err != nil {
		return false, err
	}
	defer s.close()
	if s.graph {
		g, err := openGraph(s, c.cfg)
		return err == nil && len(g.samples) == 1 && !s.slow, err
	}
	return !s.slow && (c.cfg.Alphabet != format.Text || !isJSONLines(s.buffer)), nil
}

func (c *collector) open(path string) (*stream, error) {
	if _, regular := stampFile(path); regular {
		return openStream(path)
	}
	return openPipe(c.ctx, path)
}

// spoolFile adds a file's parts as documents, or its whole to the source's one document.
func (c *collector) spoolFile(path string) error {
	s, err := c.open(path)
	if err != nil {
		return err
	}
	defer s.close()
	var g *graph
	if s.graph {
		if g, err = openGraph(s, c.cfg); err != nil {
			return err
		}
	}
	text, paths := c.cfg.Alphabet == format.Text, c.source.Paths
	colours, lines := g != nil && len(g.samples) > 1, text && isJSONLines(s.buffer)
	byRecord := c.cfg.PerRecord && !text
	switch {
	case (colours || lines) && len(paths) > 1 && !byRecord:
		return fileError(path, fmt.Errorf("holds several documents, so it cannot be joined with other files as %q", c.source.Name))
	case colours:
		return c.addColours(g)
	case lines:
		return copyJSONLines(c.out, s.buffer, c.source.Name, c.cfg, c.endPart)
	case g != nil:
		err = copyGraph(c.out, g, c.repeats())
	case byRecord:
		return copySequences(c.out, &records{in: s.buffer, wantNames: true, stem: c.source.Name}, c.cfg.Alphabet, c.endPart)
	default:
		err = copyWhole(c.out, s, c.cfg)
	}
	if c.unread--; err != nil || c.unread > 0 && !byRecord {
		return err
	}
	return c.endDocument(c.source.Name, false)
}

func (c *collector) addAllStreamed(ctx context.Context, streamed iter.Seq[Streamed], sources []Source) error {
	c.setContext(ctx)
	taken := make(map[string]bool, len(sources))
	for _, source := range sources {
		taken[source.Name] = true
	}
	for d := range streamed {
		switch {
		case d.Name == "":
			return errors.New("a streamed document has no name")
		case taken[d.Name]:
			return fmt.Errorf("two documents are named %q", d.Name)
		case checkName(len(d.Name)) != nil:
			return fmt.Errorf("%.40q: %w", d.Name, checkName(len(d.Name)))
		}
		taken[d.Name] = true
		err := c.allOrNothing(Source{Name: d.Name}, func() error { return c.addStreamed(d) })
		if err = cmp.Or(ctx.Err(), c.cfg.tolerate(err)); err != nil {
			return err
		}
	}
	return nil
}

func (c *collector) addStreamed(d Streamed) error {
	if d.Records == nil {
		return c.endDocument(d.Name, false)
	}
	judge := alphabetJudge{alphabet: c.cfg.Alphabet, path: d.Name}
	words := splitter{stop: c.cfg.StopWords}
	var clean []byte
	for raw, err := range d.Records {
		if err != nil {
			return &Error{Path: d.Name, Err: err}
		}
		if c.cfg.Alphabet == format.Text {
			if clean = words.appendText(clean[:0], raw); words.longest > maxWord {
				return &Error{Path: d.Name, Err: errLongWord}
			}
		} else {
			clean = appendSequence(clean[:0], raw)
			if err := judge.add(clean); err != nil {
				return err
			}
		}
		for part := range slices.Chunk(clean, chunkSize) {
			if _, err := c.out.Write(part); err != nil {
				return err
			}
		}
	}
	if err := judge.verdict(); err != nil {
		return err
	}
	return c.endDocument(d.Name, false)
}
