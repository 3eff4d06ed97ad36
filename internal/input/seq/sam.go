package seq

import (
	"bytes"
	"cmp"
	"slices"
	"strconv"
)

// The flags of an alignment, in SAM and BAM alike.
const (
	flagReverse = 0x10
	flagFirst   = 0x40
	flagLast    = 0x80
	// A read has one primary alignment. Secondary and supplementary ones repeat its letters.
	flagsRepeat = 0x100 | 0x800
)

// nameRead tells mates apart as samtools fastq does.
func nameRead(r *Records, name []byte, flags uint16) error {
	err := r.setName(name)
	switch flags & (flagFirst | flagLast) {
	case flagFirst:
		r.Name = append(r.Name, "/1"...)
	case flagLast:
		r.Name = append(r.Name, "/2"...)
	}
	return err
}

const sameAsReference = "the read has = for the bases that match the reference, which are therefore lost; restore them with samtools calmd"

// sam reads each read of SAM once, on the strand on which it is stored.
type sam struct {
	started     bool
	name, field []byte
	length      int // of the sequence field so far
}

func (s *sam) next(r *Records) error {
	in := r.In
	if !s.started && r.KeepRaw {
		in.Keep()
	}
	for {
		for in.Need(1) && (in.Data[0] == '@' || in.Data[0] == '\n') {
			in.SkipLine()
		}
		if !s.started {
			s.started, r.Header = true, slices.Clone(in.Kept())
		}
		if len(in.Data) == 0 {
			return in.Err
		}
		r.begin()
		flags, err := s.readUpToSequence(r)
		if err != nil {
			return err
		}
		if flags&flagsRepeat == 0 {
			s.length = 0
			return nameRead(r, s.name, flags)
		}
		in.SkipLine()
	}
}

func (s *sam) readUpToSequence(r *Records) (uint16, error) {
	const sequenceField = 10
	var flags uint64
	var more bool
	var err error
	s.name, more = readField(r.In, s.name[:0])
	for field := 2; field < sequenceField && more; field++ {
		if s.field, more = readField(r.In, s.field[:0]); field == 2 {
			flags, err = strconv.ParseUint(string(s.field), 10, 16)
		}
	}
	switch {
	case !more:
		return 0, r.cutOff("the line of SAM has fewer than 11 fields")
	case err != nil:
		return 0, r.Fault("the flags of the line of SAM are not a number")
	}
	return uint16(flags), nil
}

func (s *sam) letters(r *Records, dst []byte) (_ []byte, done bool, err error) {
	in := r.In
	if s.length == 0 && startsWith(in, "*\t") { // the letters are not stored
		in.Data = in.Data[1:]
	}
	piece, end := in.Field()
	s.length += len(piece)
	switch dst = appendLetters(dst, piece, false); {
	case bytes.IndexByte(piece, '=') >= 0:
		return dst, true, r.Fault(sameAsReference)
	case end == 0:
		return dst, false, nil
	case end == '\n':
		return dst, true, r.cutOff("the line of SAM has fewer than 11 fields")
	}
	quality, absent := 0, startsWith(in, "*")
	for end = 0; end == 0; quality += len(piece) {
		piece, end = in.Field()
	}
	if end == '\t' {
		in.SkipLine()
	}
	if quality != s.length && (quality != 1 || !absent) {
		err = cmp.Or(in.Failure(), r.Fault("the read's lengths disagree: %d letters but %d quality values", s.length, quality))
	}
	return dst, true, err
}

func (*sam) hasArrived(data []byte) bool {
	return hasLine(data, func(line []byte) bool {
		_, rest, _ := bytes.Cut(line, []byte{'\t'})
		field, _, _ := bytes.Cut(rest, []byte{'\t'})
		flags, err := strconv.ParseUint(string(field), 10, 16)
		return err == nil && flags&flagsRepeat == 0
	})
}
