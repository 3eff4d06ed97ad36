// Package page holds the web page: plain modules that a browser runs as they are.
// The other files of this folder check it and test it in a browser; docs/serve.md says how.
package page

import "embed"

// Files holds the folder static.
//
//go:embed static
var Files embed.FS
