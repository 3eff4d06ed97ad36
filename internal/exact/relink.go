package exact

import "slices"

// Reads and graphs bring their k-mers in any order, and so leave short strings, each of which costs k-1 spare letters.
// The strings that one document has added all belong to it alone, so they can be joined end to end in any way.

// A linker joins the strings of a dictionary from one position on.
type linker struct {
	*dictionary
	start int
	used  bitmap // the strings that have been taken, by their first position less start
	probe letters
}

// A link is a whole string, read in one direction.
type link struct {
	start, end int
	reverse    bool
}

func (l link) turned() link { return link{l.start, l.end, !l.reverse} }

// strand reads a link from so many letters into it.
func (d *dictionary) strand(l link, skip int) strand {
	if l.reverse {
		return strand{&d.strings, l.end - skip, true}
	}
	return strand{&d.strings, l.start + skip, false}
}

// relink joins the strings from a position on wherever one's last k-1 letters are another's first.
// It leaves them as they are if that would save little.
func (d *dictionary) relink(start int) {
	const worthwhile = 32 // rewriting costs as much as adding the k-mers twice over, so it must save this share
	l := linker{dictionary: d, start: start}
	l.used.reserve(d.strings.length - start)
	var joined letters
	var starts bitmap
	var chain []link
	for from, to := range d.stringsFrom(start) {
		if l.used.has(from - start) {
			continue
		}
		l.take(from)
		own, first := link{from, to, false}, joined.length
		// The chain grows from the string's front outwards, and is written the other way round.
		chain = append(chain[:0], own.turned())
		for next, found := l.successor(own.turned()); found; next, found = l.successor(next) {
			chain = append(chain, next)
		}
		for _, next := range slices.Backward(chain) {
			l.write(&joined, next.turned(), joined.length > first)
		}
		for next, found := l.successor(own); found; next, found = l.successor(next) {
			l.write(&joined, next, true)
		}
		starts.reserve(joined.length)
		starts.fill(first, joined.length-d.k+1)
	}
	if before := d.strings.length - start; (before-joined.length)*worthwhile <= before {
		return
	}
	d.truncate(start)
	d.strings.appendStrand(strand{letters: &joined}, joined.length)
	for at := 0; at < joined.length; {
		kmers := starts.runAfter(at, joined.length)
		d.starts.fill(start+at, start+at+kmers)
		at += kmers + d.k - 1
	}
	d.enterFrom(start)
}

func (l *linker) take(position int) { l.used.fill(position-l.start, position-l.start+1) }

// write appends a link, without the letters that it shares with the one before if there is one.
func (l *linker) write(dst *letters, next link, continues bool) {
	skip := 0
	if continues {
		skip = l.k - 1
	}
	dst.appendStrand(l.strand(next, skip), next.end-next.start-skip)
}

// successor takes a string that can follow a link, if one is left.
func (l *linker) successor(before link) (link, bool) {
	l.probe.truncate(0)
	l.probe.appendStrand(l.strand(before, before.end-before.start-l.k+1), l.k-1)
	l.probe.reserve(1)
	for letter := range uint64(4) {
		l.probe.truncate(l.k - 1)
		l.probe.put(letter, 1)
		x := keyAt(&l.probe, 0, l.k)
		_, position, reverse := l.find(&x)
		// The k-mer must be the first of its string, in the direction in which it was found.
		if position < l.start || reverse && l.starts.has(position+1) || !reverse && l.starts.runBefore(position, 1) > 0 {
			continue
		}
		next := link{position - l.starts.runBefore(position, position), position + l.starts.runAfter(position, l.strings.length) + l.k - 1, reverse}
		if !l.used.has(next.start - l.start) {
			l.take(next.start)
			return next, true
		}
	}
	return link{}, false
}
