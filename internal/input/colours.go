package input

import (
	"bufio"
	"io"
)

// copyGraph writes the clean stream of a graph with one colour.
// A k-mer comes as often as it was seen, up to most, so that a counter can take it from there.
func copyGraph(w io.Writer, g *graph, most int) error {
	batched := bufio.NewWriterSize(w, chunkSize)
	err := g.eachKmer(func(_ int, clean []byte, coverage uint32) error {
		return repeat(batched, clean, coverage, most)
	})
	if err != nil {
		return err
	}
	return batched.Flush()
}

func repeat(w io.Writer, clean []byte, coverage uint32, most int) error {
	for range min(int64(coverage), int64(most)) {
		if _, err := w.Write(clean); err != nil {
			return err
		}
	}
	return nil
}

// A colour gathers its k-mers in a spool that it shares with the others, so that a graph is read once.
type colour struct {
	shared  *spool
	w       io.Writer // writes to shared
	batch   int
	extents []extent
	pending []byte
}

func (c *colour) Write(clean []byte) (int, error) {
	if c.pending = append(c.pending, clean...); len(c.pending) < c.batch {
		return len(clean), nil
	}
	start := c.shared.size()
	_, err := c.w.Write(c.pending)
	c.extents, c.pending = append(c.extents, extent{start, c.shared.size()}), c.pending[:0]
	return len(clean), err
}

func (c *colour) copyTo(w io.Writer) error {
	for _, e := range c.extents {
		if err := c.shared.copyTo(w, e); err != nil {
			return err
		}
	}
	_, err := w.Write(c.pending)
	return err
}

// addColours makes a document of each colour.
func (c *collector) addColours(g *graph) error {
	const memory = 16 << 20
	shared := &spool{folder: c.cfg.TempDir}
	defer shared.close() //nolint:errcheck // all of it has been read back by then
	colours := make([]colour, len(g.samples))
	for i := range colours {
		colours[i] = colour{shared: shared, w: cancellable{c.ctx, shared}, batch: max(256, min(chunkSize, memory/len(colours)))}
	}
	err := g.eachKmer(func(i int, clean []byte, coverage uint32) error {
		return repeat(&colours[i], clean, coverage, c.repeats())
	})
	for i := 0; i < len(colours) && err == nil; i++ {
		if err = colours[i].copyTo(c.out); err == nil {
			err = c.endDocument(g.colourName(i, c.source.Name), true)
		}
	}
	return err
}
