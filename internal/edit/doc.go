// Package edit changes indexes without their inputs: it folds, grows, shrinks, stacks and verifies them.
//
// Every change but a fold is copy-on-write. New blocks and sections go where the committed header does not
// point, and are synced before a header names them, so a crash leaves the old state or the new one. Readers
// go on with the state that they have, whose room is not reused until they have left. A fold has no room for a copy, so
// it sends them away and keeps a journal: see fold.go.
//
// Catalogs are views of a mapping, so callers run everything here under [store.Guard].
package edit

import "errors"

// Errors that this package wraps.
var (
	ErrDuplicate  = errors.New("a document's name is taken")
	ErrNoDocument = errors.New("no such document")
	ErrMismatch   = errors.New("the indexes do not fit together")
)
