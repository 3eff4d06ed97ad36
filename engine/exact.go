package engine

import (
	"fmt"

	"github.com/rambo/rambo/format"
)

// An Exactness says which DNA documents get exact blocks in place of Bloom filters. Such a block stores each k-mer
// of some related documents once. It gives no false hit, and its counts are true.
type Exactness int

// The choices. Options that fix the shape of Bloom filters, and layouts other than Auto, turn ExactAuto into ExactNever.
const (
	ExactAuto   Exactness = iota // the families of related documents that take less room that way
	ExactAlways                  // all, also those that are added later
	ExactNever                   // none, so the file is of format version 1
)

// String returns the choice's name on the command line.
func (e Exactness) String() string {
	if e < ExactAuto || e > ExactNever {
		return fmt.Sprintf("unknown (%d)", int(e))
	}
	return [...]string{"auto", "always", "never"}[e]
}

// exactRules has the rule that a file records for each choice.
var exactRules = [...]format.ExactRule{ExactAuto: format.ExactForFamilies, ExactAlways: format.ExactForAll, ExactNever: format.ExactForNone}

func (e Exactness) rule() (format.ExactRule, error) {
	if e < ExactAuto || e > ExactNever {
		return 0, fmt.Errorf("exact is %s", e)
	}
	return exactRules[e], nil
}
