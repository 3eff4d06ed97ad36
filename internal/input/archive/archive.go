// Package archive reads the members of tar and zip archives, once and in their order. It writes nothing.
package archive

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"path"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/rambo/rambo/internal/input/charset"
	"github.com/rambo/rambo/internal/input/fault"
	"github.com/rambo/rambo/internal/input/stream"
)

// Limits. An archive may expand to a free allowance plus a multiple of its size.
const (
	maxMembers = 1 << 20
	allowance  = 256 << 20
	// Deflate and bzip2 see too little at once to shrink real sequence by even a tenth of this.
	shortRatio = 250
	// xz and zstd can copy from one genome to the next. Copying costs xz about a byte in 7,000, and a run no less.
	longRatio = 3000
)

// A Member is a file of an archive.
type Member struct {
	Path    string // cleaned, with slashes, in UTF-8
	Link    string // the path of the member that it stands for, if it is a link
	Content io.Reader
	Err     error // why there is no content, if it is no link
}

// A Limit counts what an archive expands to. The zero value allows anything, until Walk is given it.
type Limit struct {
	path     string
	ratio    int64
	packed   func() int64
	expanded int64
	members  int
	err      error
}

// Count is told of decompressed bytes, those within members too. Once it has failed, it always does.
func (l *Limit) Count(bytes int) error {
	l.expanded += int64(bytes)
	if l.err == nil && l.packed != nil && l.expanded > allowance+l.ratio*l.packed() {
		l.err = fault.File(l.path, fmt.Errorf("the archive expands past the limit of %s plus %d times its size; if it is sound, unpack it and give the folder", humanize.IBytes(allowance), l.ratio))
	}
	return l.err
}

// visit ends the walk if the member has passed a limit, whatever the visitor has made of that.
func (l *Limit) visit(m Member, visit func(Member) error) error {
	if l.members++; l.members > maxMembers {
		return fault.File(l.path, fmt.Errorf("the archive has more than the limit of %s members", humanize.Comma(maxMembers)))
	}
	if err := fault.CheckName(len(m.Path)); err != nil {
		return fault.File(l.path, fmt.Errorf("member %d: %w", l.members, err))
	}
	err := visit(m)
	return cmp.Or(l.err, err)
}

// Walk visits the files of a stream of the kind Tar or Zip, whose Options had limit.Count for their Meter.
// A zip that is not a plain file is first copied to tempDir.
func Walk(ctx context.Context, s *stream.Stream, limit *Limit, tempDir string, visit func(Member) error) error {
	limit.path, limit.ratio, limit.packed = s.Path, shortRatio, s.Packed
	if s.Window() > 0 {
		limit.ratio = longRatio
	}
	if s.Kind == stream.Zip {
		return walkZip(ctx, s, limit, tempDir, visit)
	}
	return walkTar(ctx, s, limit, visit)
}

func clean(name string) string {
	return strings.TrimPrefix(path.Clean("/"+string(charset.ToUTF8([]byte(name)))), "/")
}

// readerFunc lets a member's reader explain its errors.
type readerFunc func(p []byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }
