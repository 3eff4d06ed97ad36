package terms

import "github.com/rambo/rambo/format"

// IsLetter reports whether a byte can be part of a run of DNA or protein.
func IsLetter(alphabet format.Alphabet, c byte) bool {
	if alphabet == format.Protein {
		return aminoCodes[c] != invalid
	}
	return baseCodes[c] != invalid
}
