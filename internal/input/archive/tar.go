package archive

import (
	"archive/tar"
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"path"

	"github.com/rambo/rambo/internal/input/charset"
	"github.com/rambo/rambo/internal/input/fault"
	"github.com/rambo/rambo/internal/input/stream"
)

func walkTar(ctx context.Context, s *stream.Stream, limit *Limit, visit func(Member) error) error {
	// Like tar --ignore-zeros, it reads on after an end, since archives get joined by cat. That also reaches the
	// checksum of the compression.
	for s.Need(1) {
		if err := walkToEnd(ctx, s, limit, visit); err != nil {
			return err
		}
		for s.Need(1) && s.Data[0] == 0 && ctx.Err() == nil {
			s.Data = bytes.TrimLeft(s.Data, "\x00")
		}
	}
	return s.Failure()
}

func walkToEnd(ctx context.Context, s *stream.Stream, limit *Limit, visit func(Member) error) error {
	explain := func(err error) error {
		switch {
		case ctx.Err() != nil:
			return ctx.Err()
		case s.Failure() != nil:
			return s.Failure()
		case errors.Is(err, io.ErrUnexpectedEOF):
			return fault.AtOffset(s.Path, s.Offset(), "the tar archive is cut off: %w", err)
		}
		return fault.AtOffset(s.Path, s.Offset(), "the tar archive is damaged before this point: %w", err)
	}
	archive := tar.NewReader(readerFunc(func(p []byte) (int, error) {
		n, err := s.Read(p)
		if errors.Is(err, io.EOF) {
			// The library takes a file that stops between two members for a whole one.
			err = io.ErrUnexpectedEOF
		}
		return n, cmp.Or(err, ctx.Err())
	}))
	for {
		header, err := archive.Next()
		if err == io.EOF {
			return nil
		}
		if err != nil && !errors.Is(err, tar.ErrInsecurePath) {
			return explain(err)
		}
		m := Member{Path: clean(header.Name)}
		switch header.Typeflag {
		case tar.TypeLink:
			m.Link = clean(header.Linkname)
		case tar.TypeSymlink:
			m.Link = linkTarget(m.Path, header.Linkname)
		case tar.TypeReg, tar.TypeCont, tar.TypeGNUSparse:
			m.Content = readerFunc(func(p []byte) (int, error) {
				before := s.Offset()
				n, err := archive.Read(p)
				if err != nil && err != io.EOF {
					return n, explain(err)
				}
				// The holes of a sparse file expand it too.
				return n, cmp.Or(limit.Count(max(0, n-int(s.Offset()-before))), err)
			})
		case tar.TypeDir, tar.TypeXGlobalHeader:
			continue
		default:
			m.Err = fmt.Errorf("%w: a device or a pipe", fault.ErrForeign)
		}
		if err := limit.visit(m, visit); err != nil {
			return err
		}
	}
}

// linkTarget leaves a symbolic link that leads out of the archive with a path that no member has.
func linkTarget(member, target string) string {
	if path.IsAbs(target) {
		return target
	}
	return path.Join(path.Dir(member), string(charset.ToUTF8([]byte(target))))
}
