package archive

import (
	"cmp"
	"compress/bzip2"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/dustin/go-humanize"
	"github.com/klauspost/compress/zip"
	"golang.org/x/text/encoding/charmap"

	"github.com/rambo/rambo/internal/input/fault"
	"github.com/rambo/rambo/internal/input/spool"
	"github.com/rambo/rambo/internal/input/stream"
)

// maxDirectory bounds what the library reads, and holds, to list a zip's members: enough for maxMembers.
const maxDirectory = 128 << 20

// walkZip needs to seek, since a zip's directory is at its end.
func walkZip(ctx context.Context, s *stream.Stream, limit *Limit, tempDir string, visit func(Member) error) error {
	if info, err := os.Stat(s.Path); s.Path != fault.Stdin && err == nil && info.Mode().IsRegular() && !s.Compressed() {
		file, err := os.Open(s.Path)
		if err != nil {
			return fault.File(s.Path, err)
		}
		defer file.Close()
		limit.packed = info.Size
		return readZip(ctx, file, info.Size(), limit, visit)
	}
	copied := &spool.File{Folder: tempDir}
	defer copied.Close()
	for ; s.Need(1); s.Data = nil {
		if _, err := copied.Write(s.Data); err != nil || ctx.Err() != nil {
			return cmp.Or(err, ctx.Err())
		}
	}
	if err := s.Failure(); err != nil {
		return err
	}
	return readZip(ctx, copied, copied.Size(), limit, visit)
}

// A rationed reader fails once it has given that many bytes.
type rationed struct {
	io.ReaderAt
	left int64
}

var errLargeDirectory = fmt.Errorf("its directory is larger than the limit of %s", humanize.IBytes(maxDirectory))

func (r *rationed) ReadAt(p []byte, offset int64) (int, error) {
	if r.left -= int64(len(p)); r.left < 0 {
		return 0, errLargeDirectory
	}
	return r.ReaderAt.ReadAt(p, offset)
}

func readZip(ctx context.Context, file io.ReaderAt, size int64, limit *Limit, visit func(Member) error) error {
	const bzip2Method = 12
	source := &rationed{file, maxDirectory}
	archive, err := zip.NewReader(source, size)
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return fault.File(limit.path, fmt.Errorf("the zip archive is cut off or damaged: %w", err))
	}
	source.left = math.MaxInt64
	archive.RegisterDecompressor(bzip2Method, func(r io.Reader) io.ReadCloser { return io.NopCloser(bzip2.NewReader(r)) })
	if slices.ContainsFunc(archive.File, func(f *zip.File) bool { return f.Name == "[Content_Types].xml" || f.Name == "mimetype" }) {
		return fault.File(limit.path, fmt.Errorf("%w: an office document or an e-book; save it as plain text", fault.ErrForeign))
	}
	// The library holds each member to its stated size, so most that expand too far can be refused unread.
	stated := *limit
	for _, f := range archive.File {
		if err := stated.Count(int(min(f.UncompressedSize64, 1<<50))); err != nil {
			return err
		}
	}
	for _, f := range archive.File {
		if err := cmp.Or(ctx.Err(), visitZipped(f, limit, visit)); err != nil {
			return err
		}
	}
	return nil
}

func visitZipped(f *zip.File, limit *Limit, visit func(Member) error) error {
	const encrypted = 1
	name := strings.ReplaceAll(f.Name, `\`, "/")
	if strings.HasSuffix(name, "/") {
		return nil
	}
	if !utf8.ValidString(name) {
		name, _ = charmap.CodePage437.NewDecoder().String(name) // which the format prescribes, and which takes any byte
	}
	m := Member{Path: clean(name)}
	content, err := f.Open()
	if err == nil {
		defer content.Close()
	}
	switch {
	case f.Flags&encrypted != 0:
		m.Err = errors.New("it is encrypted; unpack the archive")
	case errors.Is(err, zip.ErrAlgorithm):
		m.Err = fmt.Errorf("it is compressed by method %d, and only deflate and bzip2 can be read; unpack the archive", f.Method)
	case err != nil:
		m.Err = damaged(err)
	case f.Mode()&fs.ModeSymlink != 0:
		target, err := io.ReadAll(io.LimitReader(content, fault.MaxName))
		if m.Link = linkTarget(m.Path, string(target)); err != nil {
			m.Link, m.Err = "", damaged(err)
		}
	default:
		m.Content = readerFunc(func(p []byte) (int, error) {
			n, err := content.Read(p)
			if err != nil && err != io.EOF {
				return n, damaged(err)
			}
			return n, cmp.Or(limit.Count(n), err)
		})
	}
	return limit.visit(m, visit)
}

func damaged(err error) error { return fmt.Errorf("the zip archive is damaged here: %w", err) }
