package engine

import (
	"context"
	"fmt"

	"github.com/dustin/go-humanize/english"

	"github.com/rambo/rambo/internal/edit"
	"github.com/rambo/rambo/internal/store"
)

// Damage is one fault that [Verify] found.
type Damage struct {
	Section string // where it is, such as "table 1, block 3" or "documents section"
	Problem string
	// Documents are those whose answers may be wrong. Altered are those among them that are known to have
	// gained or lost bits.
	Documents, Altered []string
	Fatal              bool // the index cannot be opened, so all its documents are touched
}

// Verify reads a whole index, and checks every checksum and every rule of the format. The error is nil only
// for a sound index, and wraps [ErrDamaged] whenever there is damage to list.
func Verify(ctx context.Context, path string, resources Resources) (found []Damage, err error) {
	job, err := editJob(resources)
	if err != nil {
		return nil, err
	}
	err = readSalvaged(path, func(f *store.File, fault error) error {
		faults, err := edit.Verify(ctx, job, &f.Image, fault)
		for _, damage := range faults {
			found = append(found, Damage(damage))
		}
		if err == nil && len(found) > 0 {
			err = fmt.Errorf("%s: %w in %s", path, ErrDamaged, english.Plural(len(found), "place", ""))
		}
		return err
	})
	return found, err
}
