package stream

import (
	"bytes"
	"strconv"

	"github.com/rambo/rambo/internal/input/charset"
	"github.com/rambo/rambo/internal/input/fault"
)

// A Kind is what a stream's first bytes show it to be.
type Kind uint8

// The kinds. All but Text are binary, and have no lines.
const (
	Text Kind = iota
	Graph
	BAM
	Tar
	Zip
)

const (
	otherCodec = "pipe it in decompressed, or use gzip, xz, zstd or bzip2"
	tarArchive = "a tar archive; unpack it"
	zipArchive = "a zip archive or an office document; unpack it, or save it as plain text"
)

// signatures give the binary formats that can be read, and name those that users most often give by mistake.
var signatures = []struct {
	offset int
	magic  string
	kind   Kind // Text for a format that nothing reads
	what   string
}{
	{257, "ustar\x00", Tar, tarArchive},
	{257, "ustar  \x00", Tar, tarArchive},
	{0, "PK\x03\x04", Zip, zipArchive},
	{0, "PK\x05\x06", Zip, zipArchive}, // an empty one
	{0, "BAM\x01", BAM, "a BAM file, which holds reads and needs --alphabet dna"},
	{0, "CRAM\x02", Text, "a CRAM file; convert it with samtools fastq"},
	{0, "CRAM\x03", Text, "a CRAM file; convert it with samtools fastq"},
	{0, "BCF\x02", Text, "variant calls in BCF, the binary VCF; make a genome of them with bcftools consensus"},
	{0, "NCBI.sra", Text, "an SRA archive; convert it with fasterq-dump"},
	{0, "\x43\x27\x41\x1a", Text, "a 2bit file; convert it with twoBitToFa"},
	{0, "\x89HDF\r\n", Text, "an HDF5 file, such as FAST5 signals; give the called bases"},
	{0, "\x8bPOD\r\n", Text, "POD5 signals; give the called bases"},
	{0, "\x04\x22\x4d\x18", Text, "a file compressed with lz4; " + otherCodec},
	{0, "LZIP\x01", Text, "a file compressed with lzip; " + otherCodec},
	{0, "\x89LZO\x00", Text, "a file compressed with lzop; " + otherCodec},
	{0, "\x5d\x00\x00\x80\x00", Text, "a file compressed with lzma; " + otherCodec},
	{0, "\x1f\x9d", Text, "a file compressed with compress (.Z); " + otherCodec},
	{0, "7z\xbc\xaf\x27\x1c", Text, "a 7z archive; unpack it"},
	{0, "Rar!\x1a\x07", Text, "a RAR archive; unpack it"},
	{0, "%PDF-", Text, "a PDF file; save it as plain text"},
	{0, `{\rtf`, Text, "an RTF file; save it as plain text"},
	{0, "\xd0\xcf\x11\xe0", Text, "an office document; save it as plain text"},
}

// kindOf returns the kind, and what to call it to a reader that cannot take it. Text has no such name.
func kindOf(head []byte) (kind Kind, what string) {
	// Text that starts with the word does not have the upper half of a graph's version.
	if len(head) >= 10 && string(head[:6]) == "CORTEX" && string(head[8:10]) == "\x00\x00" {
		return Graph, "a McCortex graph, which needs --alphabet dna"
	}
	for _, s := range signatures {
		if len(head) > s.offset && bytes.HasPrefix(head[s.offset:], []byte(s.magic)) {
			return s.kind, s.what
		}
	}
	if isOldTar(head) {
		return Tar, tarArchive
	}
	return Text, ""
}

// isOldTar knows the format of Unix V7, which has no magic, by its header's checksum.
func isOldTar(head []byte) bool {
	const size, sumStart, sumEnd = 512, 148, 156
	if len(head) < size || head[size-1] != 0 {
		return false
	}
	stated, err := strconv.ParseInt(string(bytes.Trim(head[sumStart:sumEnd], " \x00")), 8, 64)
	for i, c := range head[:size] {
		if sumStart <= i && i < sumEnd {
			c = ' '
		}
		stated -= int64(c)
	}
	return err == nil && stated == 0
}

// Refuse returns the error for a stream that is not of a kind that its reader takes.
func (s *Stream) Refuse() error { return fault.AtOffset(s.Path, 0, "%w: %s", fault.ErrForeign, s.what) }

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
