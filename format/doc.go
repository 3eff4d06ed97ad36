// Package format reads and writes the bytes of an index file, and knows nothing of how they are searched.
// docs/format.md specifies them byte by byte. Programs that only build or query indexes want package engine.
//
// A file is
//
//	preamble     magic, version and feature flags; written once
//	two slots    each a whole [Header]: where the sections lie and what their checksums are
//	blocks       rows of Bloom filters, or exact blocks (see [Kind]), each starting on a page
//	sections     after the last block, the [Catalog]: parameters, documents, tables, and the checksums of
//	             the blocks' chunks; during a fold, a [Journal] too
//
// A change puts its blocks and sections where the current header does not point, and then writes both
// slots in turn. One slot is therefore sound at every moment, and at rest the two are equal, so that
// damage to one cannot bring an older state back.
//
// A decoded Catalog points into the file's bytes instead of copying them. That needs a little-endian
// processor, and bytes that start at a multiple of eight.
package format

import "errors"

// Errors that the readers wrap.
var (
	ErrNotIndex  = errors.New("not a rambo index")
	ErrVersion   = errors.New("index written by a newer version of rambo")
	ErrTruncated = errors.New("index is truncated")
	ErrDamaged   = errors.New("index is damaged")
)
