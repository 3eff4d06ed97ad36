package seq

import (
	"bytes"
	"slices"
	"strconv"

	"github.com/rambo/rambo/internal/input/table"
)

// dump reads a k-mer and its count from each line, as KMC, Jellyfish and Meryl write them.
type dump struct {
	line, kmer []byte
	repeats    int // still to come
}

// parseCount splits a line of a dump. The k-mer is nil if it is not one.
func parseCount(line []byte) (kmer []byte, count int64) {
	const longest = 1 << 10
	line = bytes.TrimSpace(line)
	end := bytes.IndexAny(line, " \t,;")
	if end < 1 || end > longest || nucleotides.count(line[:end]) < end {
		return nil, 0
	}
	count, err := strconv.ParseInt(string(bytes.TrimSpace(line[end+1:])), 10, 64)
	if err != nil || count < 0 {
		return nil, 0
	}
	return line[:end], count
}

func isDump(rows []string) bool {
	const shortest = 5
	first, _ := parseCount([]byte(rows[0]))
	return len(first) >= shortest && !slices.ContainsFunc(rows[:min(len(rows), table.SampleRows)], func(row string) bool {
		kmer, _ := parseCount([]byte(row))
		return len(kmer) != len(first)
	})
}

func (d *dump) next(r *Records) (err error) {
	for d.repeats == 0 {
		if err := skipComments(r.In); err != nil {
			return err
		}
		r.begin()
		if d.line, _, err = r.In.ReadLine(d.line); err != nil {
			return err
		}
		var count int64
		if d.kmer, count = parseCount(d.line); d.kmer == nil {
			return r.Fault("a line of a k-mer dump should be a k-mer and its count")
		}
		if d.repeats = int(min(count, 1)); r.Repeats != nil {
			d.repeats = r.Repeats(count, len(d.kmer))
		}
	}
	d.repeats--
	return nil
}

func (d *dump) letters(_ *Records, dst []byte) (_ []byte, done bool, err error) {
	return append(dst, d.kmer...), true, nil
}
