package main

import (
	"fmt"
	"os"
	"strings"
	"sync"

	"github.com/vbauerster/mpb/v8"
	"github.com/vbauerster/mpb/v8/decor"
	"golang.org/x/term"

	"github.com/rambo/rambo/internal/escape"
)

// A console prints warnings to standard error and, if that is a terminal, a progress bar below them.
// The zero value is ready, and safe for concurrent use.
type console struct {
	mutex sync.Mutex
	stage string
	bars  *mpb.Progress // nil unless a bar is showing
	bar   *mpb.Bar
}

func (c *console) warn(message string) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	line := append(escape.Text([]byte("ramboctl: warning: "), []byte(message)), '\n')
	// A bar would hold the line back until it is next drawn, so it makes way; the next report brings it back.
	c.removeBar()
	_, _ = os.Stderr.Write(line) // there is nowhere to report a failure
}

// progress shows how far a stage has come. A total of 0 means that it is not known.
func (c *console) progress(stage string, done, total int64) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if stage != c.stage {
		c.removeBar()
		c.stage = stage
		if term.IsTerminal(int(os.Stderr.Fd())) {
			c.addBar()
		}
	}
	if c.bar != nil {
		c.bar.SetTotal(total, false)
		c.bar.SetCurrent(done)
	}
}

// close removes the bar. Call it before printing results.
func (c *console) close() {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.removeBar()
}

func (c *console) addBar() {
	c.bars = mpb.New(mpb.WithOutput(os.Stderr), mpb.WithWidth(40))
	c.bar = c.bars.AddBar(0,
		mpb.PrependDecorators(decor.Name(c.stage)),
		mpb.AppendDecorators(decor.Any(percentage), decor.Elapsed(decor.ET_STYLE_GO, decor.WCSyncSpace)))
}

// percentage is blank while the total is unknown, where 0% would look like a hang.
func percentage(s decor.Statistics) string {
	if s.Total <= 0 {
		return ""
	}
	return fmt.Sprintf("%.0f%%", 100*float64(s.Current)/float64(s.Total))
}

func (c *console) removeBar() {
	if c.bar != nil {
		c.bar.Abort(true)
		c.bars.Wait()
	}
	c.stage, c.bars, c.bar = "", nil, nil
}

// printError indents an error's further lines, so that none of them can pass for a message of its own.
func printError(err error) {
	prefix := "ramboctl: "
	for line := range strings.Lines(err.Error()) {
		if line = strings.TrimSpace(line); line != "" {
			fmt.Fprintf(os.Stderr, "%s%s\n", prefix, escape.Text(nil, []byte(line)))
			prefix = "  "
		}
	}
}
