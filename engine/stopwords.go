package engine

import "github.com/rambo/rambo/internal/input"

// ReadStopWords returns the words of a text file, for [Options].StopWords. A '#' starts a comment.
func ReadStopWords(path string) ([]string, error) { return input.ReadStopWords(path) }
