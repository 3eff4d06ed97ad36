package input

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// nameDocuments sorts the documents and makes their names distinct. Parts of different files that share a name
// gain their source's; any that still do are numbered, in the order of their file.
func nameDocuments(documents []document, cfg *Config) {
	qualifyNamesakes(documents)
	numbered := map[*document]string{}
	example := ""
	eachNamesakes(documents, func(same []document) {
		number := 1
		for i := range same[1:] {
			name := same[0].name
			for taken := true; taken; {
				number++
				name = fmt.Sprint(same[0].name, "#", number)
				_, taken = slices.BinarySearchFunc(documents, name, func(d document, name string) int { return strings.Compare(d.name, name) })
			}
			numbered[&same[i+1]], example = name, cmp.Or(example, name)
		}
	})
	for d, name := range numbered {
		d.name = name
	}
	if len(numbered) > 0 {
		cfg.policy().Warnf("repeated names were numbered, as in %q (%d in all)", example, len(numbered))
		sortDocuments(documents)
	}
}

// qualifyNamesakes sorts the documents, after it has put their source's name before parts that need it.
func qualifyNamesakes(documents []document) {
	sortDocuments(documents)
	qualified := false
	eachNamesakes(documents, func(same []document) {
		if same[0].origin.Name == same[len(same)-1].origin.Name {
			return
		}
		for i := range same {
			if d := &same[i]; d.part {
				d.name, qualified = d.origin.Name+"/"+d.name, true
			}
		}
	})
	if qualified {
		sortDocuments(documents)
	}
}

func sortDocuments(documents []document) {
	slices.SortFunc(documents, func(a, b document) int {
		if order := strings.Compare(a.name, b.name); order != 0 {
			return order
		}
		return cmp.Or(strings.Compare(a.origin.Name, b.origin.Name), cmp.Compare(a.Start, b.Start), cmp.Compare(a.End, b.End))
	})
}

// eachNamesakes visits every run of two or more sorted documents with one name.
func eachNamesakes(documents []document, visit func(same []document)) {
	for len(documents) > 0 {
		n := 1
		for n < len(documents) && documents[n].name == documents[0].name {
			n++
		}
		if n > 1 {
			visit(documents[:n])
		}
		documents = documents[n:]
	}
}
