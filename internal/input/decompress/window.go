package decompress

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/dustin/go-humanize"
)

// A WindowError says that data may need a larger window than the budget has.
type WindowError struct{ Declared, Allowed int64 }

func (e *WindowError) Error() string {
	return fmt.Sprintf("it was compressed with a window of %s, and memory allows one of %s; raise --memory, or decompress it first",
		humanize.IBytes(uint64(e.Declared)), humanize.IBytes(uint64(e.Allowed)))
}

// A windowReader decodes zstd or xz, and stands between the file and the decoder to narrow each window.
type windowReader struct {
	budget   *Budget
	codec    string
	decoder  *decoder // nil until a header has given a window
	framer   framer
	declared int64 // the largest window so far
	allowed  int64 // what a larger window was narrowed to, or 0
	unpacked int64
}

// A framer follows a format's structure just far enough to find its headers.
// What it does not understand it hands on, for the decoder to find fault with.
type framer struct {
	packed *bufio.Reader
	header []byte // taken from packed, and not yet handed on
	body   int64  // bytes to hand on after the header
	step   func() // sets the next header and body, and the step after them
	err    error
}

// take adds the next n bytes to the header and returns them. If they are not there, it sets err and returns zeros.
func (f *framer) take(n int) []byte {
	start := len(f.header)
	f.header = append(f.header, make([]byte, n)...)
	taken, got := f.header[start:], 0
	if f.err == nil {
		if got, f.err = io.ReadFull(f.packed, taken); errors.Is(f.err, io.ErrUnexpectedEOF) {
			f.err = io.EOF
		}
	}
	if f.header = f.header[:start+got]; got < n {
		return make([]byte, n)
	}
	return taken
}

// giveUp hands on all the rest unseen.
func (f *framer) giveUp() { f.body = math.MaxInt64 }

func (f *framer) Read(p []byte) (n int, err error) {
	for len(f.header) == 0 && f.body == 0 && f.err == nil {
		f.step()
	}
	switch {
	case len(f.header) > 0:
		n = copy(p, f.header)
		f.header = f.header[:copy(f.header, f.header[n:])]
		return n, nil
	case f.err != nil:
		return 0, f.err
	}
	n, err = f.packed.Read(p[:min(int64(len(p)), f.body)])
	f.body -= int64(n)
	return n, err
}

// grant gets a window from the budget. It returns 0 if that is the declared one, and otherwise the index of the
// largest of a format's sizes that fits.
func (r *windowReader) grant(declared int64, sizeOf func(code byte) int64) (code byte) {
	window := max(declared, leastWindow)
	if r.declared = max(r.declared, declared); declared > r.budget.most {
		for sizeOf(code+1) <= r.budget.most {
			code++
		}
		window, r.allowed = sizeOf(code), sizeOf(code)
	}
	if r.decoder == nil {
		r.decoder = r.budget.take(r.codec, window)
	} else if window > r.decoder.window {
		r.budget.widen(r.decoder, window)
	}
	return code
}

// start reads up to the first window, if that comes soon, so that the decoder which is taken suits it.
func (r *windowReader) start(packed io.Reader, first func()) {
	f := &r.framer
	f.packed, f.step = bufio.NewReader(packed), first
	for r.decoder == nil && f.body == 0 && f.err == nil && len(f.header) < 1<<10 {
		f.step()
	}
	r.grant(0, nil)
}

func (r *windowReader) Read(p []byte) (int, error) {
	n, err := r.decoder.Read(p)
	r.unpacked += int64(n)
	if err != nil && !IsCutOff(err) && r.allowed > 0 && r.unpacked+leastWindow > r.allowed {
		err = &WindowError{Declared: r.declared, Allowed: r.allowed}
	}
	return n, err
}

func (r *windowReader) Close() error {
	r.budget.put(r.decoder)
	r.decoder, r.framer = nil, framer{}
	return nil
}
