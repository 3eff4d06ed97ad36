package seq

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"io"
	"slices"
	"strings"

	"github.com/rambo/rambo/internal/input/fault"
	"github.com/rambo/rambo/internal/input/stream"
)

// BAM, once decompressed, is little-endian (SAM specification, section 4.2):
//
//	"BAM\1", the header's text (uint32 length, bytes)
//	uint32 references, each a name (uint32 length, bytes) and a uint32
//	to the end: uint32 size of the rest, 32 fixed bytes, name, CIGAR, 4 bits a base, a byte a quality, tags
//
// biogo/hts is not used to read it: it takes only BGZF that it decompresses itself, allocates whatever a length field
// says, and takes a size of zero for the end of the file. The tests write their files with it.
type bam struct {
	started bool
	name    []byte
	bases   int64 // still to be read
	length  int64
	tags    int64 // bytes
	reverse bool
	quality []byte // with KeepRaw
}

const (
	bamFixed   = 4 + 32
	bamBases   = "=ACMGRSVTWYHKDBN"
	bamCutOff  = "the BAM data is cut off"
	noQuality  = 0xff
	fastqFloor = '!'
)

// skip reports whether n bytes were there to pass over. If keep is not nil, they are appended to it.
func skip(in *stream.Buffer, n int64, keep *[]byte) bool {
	for n > 0 && in.Need(1) {
		part := in.Data[:min(n, int64(len(in.Data)))]
		if keep != nil {
			*keep = append(*keep, part...)
		}
		in.Data, n = in.Data[len(part):], n-int64(len(part))
	}
	return n == 0
}

func skipBAMHeader(in *stream.Buffer) (whole bool) {
	whole = skip(in, 4, nil)
	number := func() (n int64) {
		if whole = whole && in.Need(4); whole {
			n, in.Data = int64(binary.LittleEndian.Uint32(in.Data)), in.Data[4:]
		}
		return n
	}
	whole = skip(in, number(), nil) && whole
	for references := number(); references > 0 && whole; references-- {
		whole = skip(in, number()+4, nil) && whole
	}
	return whole
}

func (b *bam) next(r *Records) error {
	in := r.In
	if !b.started && !skipBAMHeader(in) {
		return cmp.Or(in.Failure(), fault.AtOffset(in.Path, in.Offset(), "%s within its header: %w", bamCutOff, io.ErrUnexpectedEOF))
	}
	for b.started = true; in.Need(1); {
		if r.begin(); !in.Need(bamFixed) {
			return r.cutOff(bamCutOff)
		}
		fixed := in.Data[:bamFixed]
		rest := int64(binary.LittleEndian.Uint32(fixed)) + 4 - bamFixed
		name, cigar := int64(fixed[12]), 4*int64(binary.LittleEndian.Uint16(fixed[16:]))
		flags := binary.LittleEndian.Uint16(fixed[18:])
		b.length = int64(binary.LittleEndian.Uint32(fixed[20:]))
		b.bases, b.tags, b.reverse = b.length, rest-name-cigar-(b.length+1)/2-b.length, flags&flagReverse != 0
		in.Data, b.name, b.quality = in.Data[bamFixed:], b.name[:0], b.quality[:0]
		switch {
		case name == 0 || b.tags < 0:
			return r.Fault("the BAM data is damaged: a record's parts do not fit in its size")
		case flags&flagsRepeat != 0 && skip(in, rest, nil):
			continue
		case flags&flagsRepeat != 0 || !skip(in, name, &b.name) || !skip(in, cigar, nil):
			return r.cutOff(bamCutOff)
		}
		b.name, _, _ = bytes.Cut(b.name, []byte{0})
		return nameRead(r, b.name, flags)
	}
	return in.Err
}

func (b *bam) letters(r *Records, dst []byte) (_ []byte, done bool, err error) {
	in := r.In
	if b.bases > 0 && !in.Need(1) {
		return dst, true, r.cutOff(bamCutOff)
	}
	packed := in.Data[:min(int64(len(in.Data)), (b.bases+1)/2, stream.ChunkSize/2)]
	start, n := len(dst), min(2*int64(len(packed)), b.bases)
	for _, pair := range packed {
		dst = append(dst, bamBases[pair>>4], bamBases[pair&0xf])
	}
	dst, in.Data, b.bases = dst[:start+int(n)], in.Data[len(packed):], b.bases-n
	var quality *[]byte
	if r.KeepRaw {
		quality = &b.quality
	}
	switch {
	case bytes.IndexByte(dst[start:], '=') >= 0:
		err = r.Fault(sameAsReference)
	case b.bases > 0:
		return dst, false, nil
	case !skip(in, b.length, quality) || !skip(in, b.tags, nil):
		err = r.cutOff(bamCutOff)
	}
	return dst, true, err
}

// appendRaw writes FASTQ, with the read as it was sequenced.
func (b *bam) appendRaw(dst, name, letters []byte) []byte {
	const complements = "=TGKCYSBAWRDMHVN" // of bamBases
	dst = append(append(append(dst, '@'), name...), '\n')
	start := len(dst)
	if dst = append(dst, letters...); b.reverse {
		slices.Reverse(dst[start:])
		for i, base := range dst[start:] {
			dst[start+i] = complements[strings.IndexByte(bamBases, base)]
		}
	}
	dst = append(dst, "\n+\n"...)
	start = len(dst)
	for _, quality := range b.quality {
		if quality == noQuality {
			quality = 1 // as samtools fastq has it
		}
		dst = append(dst, fastqFloor+min(quality, '~'-fastqFloor))
	}
	if b.reverse {
		slices.Reverse(dst[start:])
	}
	return append(dst, '\n')
}

func (*bam) hasArrived(data []byte) bool {
	return len(data) >= bamFixed && int64(len(data)) >= 4+int64(binary.LittleEndian.Uint32(data)) &&
		binary.LittleEndian.Uint16(data[18:])&flagsRepeat == 0
}
