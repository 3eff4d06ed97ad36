package store

import (
	"fmt"
	"os"
)

// CheckApart fails if writing to output would destroy one of the inputs, under whatever name or link.
// It looks at the inputs only if output is an existing file.
func CheckApart(output string, inputs ...string) error {
	target, err := os.Stat(output)
	if err != nil || !target.Mode().IsRegular() {
		return nil //nolint:nilerr // there is nothing to lose, and writing reports the rest
	}
	for _, input := range inputs {
		source, err := os.Stat(input)
		if input == "-" {
			source, err = os.Stdin.Stat()
		}
		if err == nil && os.SameFile(target, source) {
			return fmt.Errorf("%s: the output would replace the input %s; choose another name", output, input)
		}
	}
	return nil
}
