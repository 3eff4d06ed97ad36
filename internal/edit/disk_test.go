package edit

import (
	"bytes"
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/rambo/rambo/internal/store"
)

var (
	errPowerCut = errors.New("power cut")
	errDiskFull = errors.New("no space left on device")
)

// A disk is a File in memory that knows what a power cut could do to it.
type disk struct {
	mutex    sync.Mutex
	data     []byte // as programs see it
	initial  []byte // never written to
	synced   []operation
	unsynced []operation

	operations, cutAt int // the power fails during operation number cutAt, counted from 1
	room              int // the most bytes that it can hold
	longest, written  int

	alone func() bool // nil if there are never readers
}

// An operation is a write or, without bytes, a truncation.
type operation struct {
	offset int
	bytes  []byte
}

func newDisk(data []byte) *disk {
	// With room to grow in place, later writes show in a mapping as they would in a real one.
	return &disk{data: append(make([]byte, 0, 2*len(data)), data...), initial: data, room: math.MaxInt, longest: len(data)}
}

func (o operation) apply(data []byte) []byte {
	end := o.offset + len(o.bytes)
	data = append(data, make([]byte, max(0, end-len(data)))...)
	if o.bytes == nil {
		return data[:end]
	}
	copy(data[o.offset:], o.bytes)
	return data
}

// powered counts an operation, and reports whether it ends before the cut.
func (d *disk) powered() bool {
	d.operations++
	return d.cutAt == 0 || d.operations < d.cutAt
}

func (d *disk) do(o operation) error {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	powered := d.powered()
	if powered || d.operations == d.cutAt {
		d.data, d.unsynced = o.apply(d.data), append(d.unsynced, o)
		d.longest, d.written = max(d.longest, len(d.data)), d.written+len(o.bytes)
	}
	if !powered {
		return errPowerCut
	}
	return nil
}

func (d *disk) ReadAt(p []byte, offset int64) (int, error) {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	return bytes.NewReader(d.data).ReadAt(p, offset)
}

func (d *disk) WriteAt(p []byte, offset int64) (int, error) {
	fits := min(len(p), max(0, d.room-int(offset)))
	if fits > 0 {
		if err := d.do(operation{int(offset), slices.Clone(p[:fits])}); err != nil {
			return 0, err
		}
	}
	if fits < len(p) {
		return fits, errDiskFull
	}
	return fits, nil
}

func (d *disk) Truncate(size int64) error { return d.do(operation{offset: int(size)}) }

func (d *disk) Sync() error {
	if !d.powered() {
		return errPowerCut
	}
	d.synced, d.unsynced = append(d.synced, d.unsynced...), nil
	return nil
}

func (d *disk) Map() ([]byte, error) { return slices.Clip(d.data), nil }

func (d *disk) Holds(int64) bool { return true } // so that a full disk is met while writing

func (d *disk) Alone() (bool, error) { return d.alone == nil || d.alone(), nil }

func (d *disk) Exclude(context.Context) error { return nil }

func (d *disk) Replaceable() bool { return false }

func (d *disk) Replace(int64) (*store.PendingFile, error) { return nil, errors.ErrUnsupported }

// An outage decides how much of each unsynced operation is on the disk after a power cut.
type outage func(o operation, last bool, random *rand.Rand) []operation

var outages = map[string]outage{
	"all dropped": func(operation, bool, *rand.Rand) []operation { return nil },
	"only the last kept": func(o operation, last bool, _ *rand.Rand) []operation {
		if last {
			return []operation{o}
		}
		return nil
	},
	"torn": func(o operation, _ bool, random *rand.Rand) []operation {
		if o.bytes == nil {
			return []operation{o}[:random.IntN(2)]
		}
		var kept []operation
		for start := 0; start < len(o.bytes); start += 512 {
			if random.IntN(2) == 0 {
				sector := o.bytes[start:min(start+512, len(o.bytes))]
				kept = append(kept, operation{o.offset + start, sector[:1+random.IntN(len(sector))]})
			}
		}
		return kept
	},
}

// after returns the disk as it is when the power is back.
func (d *disk) after(cut outage, random *rand.Rand) *disk {
	data := append(make([]byte, 0, d.longest), d.initial...)
	for _, o := range d.synced {
		data = o.apply(data)
	}
	for i, o := range d.unsynced {
		for _, kept := range cut(o, i == len(d.unsynced)-1, random) {
			data = kept.apply(data)
		}
	}
	return newDisk(data)
}

// afterKill returns the disk as the next process finds it: with all that was written, some of it unsynced.
func (d *disk) afterKill() *disk {
	next := newDisk(d.data)
	next.initial, next.synced, next.unsynced = d.initial, slices.Clone(d.synced), slices.Clone(d.unsynced)
	return next
}
