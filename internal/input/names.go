package input

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"
)

// Extensions shape names and spare a folder's files from being opened. They never overrule the content.
var (
	packedExtensions   = strings.Fields(".gz .gzip .bgz .bgzf .xz .zst .zstd .bz2 .bzip2")
	sequenceExtensions = strings.Fields(".fa .fasta .fna .ffn .frn .faa .fas .fsa .fsa_nt .fsa_aa .mfa .mpfa .pep .seq .fq .fastq .ctx .cortex")
	textExtensions     = strings.Fields(".txt .text .md .rst .html .htm .xhtml .jsonl .ndjson")
)

func isFormatExtension(extension string) bool {
	return slices.Contains(sequenceExtensions, extension) || slices.Contains(textExtensions, extension)
}

// splitName returns a file's name without its format and compression extensions, and its last extension
// before compression, known or not, in lower case.
func splitName(path string) (stem, extension string) {
	if path == stdin {
		return "stdin", ""
	}
	stem = filepath.Base(path)
	for {
		extension = filepath.Ext(stem)
		shorter := strings.TrimSuffix(stem, extension)
		extension = strings.ToLower(extension)
		switch {
		case shorter == "":
			return stem, ""
		case isFormatExtension(extension):
			return shorter, extension
		case !slices.Contains(packedExtensions, extension):
			return stem, extension
		}
		stem = shorter
	}
}

func checkName(length int) error {
	if length > maxName {
		return fmt.Errorf("the name is longer than the limit of %s", humanize.IBytes(maxName))
	}
	return nil
}

// nameFiles gives each path a name that no other has, and that is not taken. Paths are absolute and distinct.
// Files that share a name gain folders, nearest first; those that share a folder too keep their extensions.
func nameFiles(paths []string, taken map[string]bool) []string {
	type place struct{ folder, stem string }
	places := make([]place, len(paths))
	sharing := make(map[place]int, len(paths))
	for i, path := range paths {
		stem, _ := splitName(path)
		places[i] = place{filepath.Dir(path), stem}
		sharing[places[i]]++
	}
	names := make([]string, len(paths))
	for i, p := range places {
		if names[i] = p.stem; sharing[p] > 1 {
			names[i] = filepath.Base(paths[i])
		}
		names[i] = string(toUTF8([]byte(names[i])))
	}
	for grown := true; grown; {
		grown = false
		uses := make(map[string]int, len(names))
		for _, name := range names {
			uses[name]++
		}
		for i, name := range names {
			folder := places[i].folder
			if (uses[name] > 1 || taken[name]) && folder != filepath.Dir(folder) {
				names[i] = string(toUTF8([]byte(filepath.Base(folder)))) + "/" + name
				places[i].folder, grown = filepath.Dir(folder), true
			}
		}
	}
	return names
}

// nameDocuments sorts the documents and makes their names distinct. Parts of different files that share a name
// gain their source's; any that still do are numbered, in the order of their file.
func nameDocuments(documents []document, cfg *Config) {
	sortDocuments(documents)
	qualified := false
	eachNamesakes(documents, func(same []document) {
		if same[0].source.Name == same[len(same)-1].source.Name {
			return
		}
		for i := range same {
			if d := &same[i]; d.part {
				d.name, qualified = d.source.Name+"/"+d.name, true
			}
		}
	})
	if qualified {
		sortDocuments(documents)
	}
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
		cfg.warnf("repeated names were numbered, as in %q (%d in all)", example, len(numbered))
		sortDocuments(documents)
	}
}

func sortDocuments(documents []document) {
	slices.SortFunc(documents, func(a, b document) int {
		if order := strings.Compare(a.name, b.name); order != 0 {
			return order
		}
		return cmp.Or(strings.Compare(a.source.Name, b.source.Name), cmp.Compare(a.start, b.start), cmp.Compare(a.end, b.end))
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
