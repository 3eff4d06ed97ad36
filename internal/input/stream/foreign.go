package stream

import (
	"bytes"

	"github.com/rambo/rambo/internal/input/charset"
	"github.com/rambo/rambo/internal/input/fault"
)

// signatures name the formats that users most often give by mistake.
var signatures = []struct {
	offset      int
	magic, what string
}{
	{0, "BAM\x01", "a BAM file; convert it with samtools fastq"},
	{0, "CRAM\x02", "a CRAM file; convert it with samtools fastq"},
	{0, "CRAM\x03", "a CRAM file; convert it with samtools fastq"},
	{0, "@HD\tVN:", "a SAM file; convert it with samtools fastq"},
	{0, "@SQ\tSN:", "a SAM file; convert it with samtools fastq"},
	{0, "NCBI.sra", "an SRA archive; convert it with fasterq-dump"},
	{0, "PK\x03\x04", "a zip archive or an office document; unpack it, or save it as plain text"},
	{257, "ustar\x00", "a tar archive; unpack it"},
	{257, "ustar  \x00", "a tar archive; unpack it"},
	{0, "%PDF-", "a PDF file; save it as plain text"},
	{0, `{\rtf`, "an RTF file; save it as plain text"},
	{0, "\xd0\xcf\x11\xe0", "an office document; save it as plain text"},
}

func foreignFormat(head []byte) string {
	for _, s := range signatures {
		if len(head) > s.offset && bytes.HasPrefix(head[s.offset:], []byte(s.magic)) {
			return s.what
		}
	}
	return ""
}

// binaryAt returns the offset of a byte that shows head not to be text, or -1.
// Old documents have the odd control character, so it takes a NUL or many of them.
func binaryAt(head []byte) int {
	head = head[:min(len(head), 512)]
	controls := 0
	for at, c := range head {
		if c > 0x1f || '\a' <= c && c <= '\r' || c == charset.EndOfFile || c == charset.Escape {
			continue
		}
		if controls++; c == 0 || controls > 1+len(head)/32 {
			return at
		}
	}
	return -1
}

// isGraph also asks for the upper half of the version, which text that starts with the word does not have.
func isGraph(head []byte) bool {
	return len(head) >= 10 && bytes.HasPrefix(head, []byte("CORTEX")) && bytes.HasPrefix(head[8:], []byte("\x00\x00"))
}

// GraphError refuses a graph where text or protein is wanted.
func (s *Stream) GraphError() error {
	return fault.AtOffset(s.Path, 0, "%w: a McCortex graph, which needs --alphabet dna", fault.ErrForeign)
}
