package report

import "sync/atomic"

// names are the documents' names as a format spells them. Each is printed many times, or never, so they are
// escaped when first needed, with their neighbours.
type names struct {
	catalog *Catalog
	escape  func(dst []byte, name string) []byte
	groups  []atomic.Pointer[nameGroup]
}

const (
	groupSize = 256
	// Text up to these lengths is copied in blocks of a fixed size, which takes no call. They hold an accession, and
	// the rest of a JSON line with an Illumina read's name.
	shortName, shortJoint = 32, 128
)

// A nameGroup is the names of groupSize neighbouring documents.
type nameGroup struct {
	text   []byte // the names end to end, and shortName bytes more
	starts [groupSize + 1]uint32
	exact  [groupSize]bool
}

func newNames(c *Catalog, escape func([]byte, string) []byte) names {
	return names{c, escape, make([]atomic.Pointer[nameGroup], c.Len/groupSize+1)}
}

func (n *names) group(document uint32) *nameGroup {
	if group := n.groups[document/groupSize].Load(); group != nil {
		return group
	}
	return n.load(document / groupSize)
}

func (n *names) load(number uint32) *nameGroup {
	group, first := new(nameGroup), int(number)*groupSize
	for i := range min(groupSize, n.catalog.Len-first) {
		group.text = n.escape(group.text, n.catalog.Name(first+i))
		group.starts[i+1], group.exact[i] = uint32(len(group.text)), n.catalog.Exact(first+i)
	}
	group.text = append(group.text, make([]byte, shortName)...)
	n.groups[number].Store(group)
	return group
}

func (n *names) of(document uint32) []byte {
	group, i := n.group(document), document%groupSize
	return group.text[group.starts[i]:group.starts[i+1]]
}

func (n *names) exact(document uint32) bool { return n.group(document).exact[document%groupSize] }

// appendTies appends a name and then joint for the first hit, and for those after it that match as many terms and
// are as exact. It returns the hits that are left. On related genomes nearly all the output is made here.
func (n *names) appendTies(dst []byte, hits []Hit, joint []byte) ([]byte, []Hit) {
	var block [shortJoint]byte
	copy(block[:], joint)
	first := hits[0]
	number, group := first.Document/groupSize, n.group(first.Document)
	exact := group.exact[first.Document%groupSize]
	for h, hit := range hits {
		if hit.Document/groupSize != number {
			number, group = hit.Document/groupSize, n.group(hit.Document)
		}
		i := hit.Document % groupSize
		if hit.Matched != first.Matched || group.exact[i] != exact {
			return dst, hits[h:]
		}
		start, length, at := int(group.starts[i]), int(group.starts[i+1]-group.starts[i]), len(dst)
		if length > shortName || len(joint) > shortJoint || cap(dst)-at < shortName+shortJoint {
			dst = append(append(dst, group.text[start:start+length]...), joint...)
			continue
		}
		// What a block holds beyond its text is overwritten by the next, or cut off.
		room, name := (*[shortName + shortJoint]byte)(dst[at:cap(dst)]), (*[shortName]byte)(group.text[start:])
		*(*[16]byte)(room[:]) = *(*[16]byte)(name[:])
		*(*[16]byte)(room[16:]) = *(*[16]byte)(name[16:])
		after := (*[shortJoint]byte)(room[length:])
		*(*[32]byte)(after[:]) = *(*[32]byte)(block[:])
		if len(joint) > 32 {
			*(*[96]byte)(after[32:]) = *(*[96]byte)(block[32:])
		}
		dst = dst[:at+length+len(joint)]
	}
	return dst, nil
}
