package engine

import (
	"context"
	"errors"

	"github.com/rambo/rambo/internal/edit"
	"github.com/rambo/rambo/internal/store"
)

// StackOptions say how [Stack] writes its index.
type StackOptions struct {
	Force bool // replace the file if there is one

	Resources
}

// Stack writes to path an index of all the documents of the indexes at parts, which it leaves as they are.
// They must agree in their terms and hashes ([ErrMismatch]) and share no name ([ErrDuplicate]).
// If it fails it leaves nothing behind, and a file that was at path is unharmed.
func Stack(ctx context.Context, path string, parts []string, options StackOptions) error {
	if len(parts) == 0 {
		return invalid(errors.New("there are no indexes to stack"))
	}
	job, err := editJob(options.Resources)
	if err != nil {
		return err
	}
	if err := store.CheckTarget(path, options.Force); err != nil {
		return err
	}
	release, err := keepUnchanged(ctx, path, parts...)
	if err != nil {
		return err
	}
	defer release()
	images := make([]*store.Image, len(parts))
	for i, part := range parts {
		f, err := store.Open(part)
		if err != nil {
			return err
		}
		defer f.Close()
		images[i] = &f.Image
	}
	return store.Guard(func() error { return edit.Stack(ctx, job, path, images, options.Force) })
}

// keepUnchanged keeps writers out of an output that is also an input, since the new file would lack their change.
func keepUnchanged(ctx context.Context, output string, inputs ...string) (release func(), err error) {
	if store.CheckApart(output, inputs...) == nil {
		return func() {}, nil
	}
	return store.KeepWritersOut(ctx, output)
}
