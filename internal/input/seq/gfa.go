package seq

import (
	"bytes"

	"github.com/rambo/rambo/internal/input/fault"
)

// gfa reads the segments of an assembly graph in GFA 1 or 2. Links and paths add no letters.
type gfa struct{ field []byte }

func (g *gfa) next(r *Records) error {
	in := r.In
	for !startsWith(in, "S\t") {
		if !in.Need(1) {
			return in.Err
		}
		if c := in.Data[0]; c == 0 {
			return fault.Binary(in.Path, in.Line, c)
		} else if c == '>' || c == '@' {
			return fault.AtLine(in.Path, in.Line, "a header of FASTA or FASTQ within GFA")
		}
		in.SkipLine()
	}
	r.begin()
	in.Data = in.Data[len("S\t"):]
	var more bool
	g.field, more = readField(in, g.field[:0])
	if err := r.setName(g.field); err != nil {
		return err
	}
	if more && in.Need(1) && '0' <= in.Data[0] && in.Data[0] <= '9' {
		g.field, more = readField(in, g.field[:0]) // GFA 2 gives the length first
	}
	switch {
	case !more || !in.Need(1):
		return r.cutOff("the GFA segment ends before its sequence")
	case in.Data[0] == '*' && r.number == 1:
		return r.refuse("a GFA graph without its sequences")
	case in.Data[0] == '*':
		return r.Fault("the GFA segment has * for its sequence")
	}
	return nil
}

func (*gfa) letters(r *Records, dst []byte) (_ []byte, done bool, err error) {
	return appendField(r, dst)
}

func (*gfa) hasArrived(data []byte) bool {
	return hasLine(data, func(line []byte) bool { return bytes.HasPrefix(line, []byte("S\t")) })
}
