package seq

import (
	"bytes"
	"fmt"

	"github.com/rambo/rambo/internal/input/fault"
)

// gff passes over the features of GFF3, and reads the FASTA that follows them. Files may have been joined.
type gff struct{ fasta fasta }

func (g *gff) next(r *Records) error {
	in := r.In
	for in.Need(1) && in.Data[0] != '>' {
		if g.fasta.endedEarly && !bytes.ContainsAny(in.Data[:1], "#\n") {
			return g.fasta.next(r) // which explains
		}
		g.fasta.endedEarly = g.fasta.endedEarly && in.Data[0] == '\n'
		in.SkipLine()
	}
	if r.number == 0 && len(in.Data) == 0 && in.Failure() == nil {
		return fault.File(in.Path, fmt.Errorf("%w: annotations in GFF or GTF, with no ##FASTA section; give the genome's FASTA", fault.ErrForeign))
	}
	g.fasta.endsAtHash = true
	return g.fasta.next(r)
}

func (g *gff) letters(r *Records, dst []byte) (_ []byte, done bool, err error) {
	return g.fasta.letters(r, dst)
}
