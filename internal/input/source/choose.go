package source

import (
	"cmp"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/rambo/rambo/format"
	"github.com/rambo/rambo/internal/input/naming"
)

// A folder or an archive holds more than documents: side files, and with each assembly its genes, its proteins and
// the same contigs in other formats. The rules here go by names, so that they serve both.

var (
	// These lie beside sequences, and some could pass for a protein.
	strayStems      = strings.Fields("readme license licence copying changelog md5sums sha256sums")
	strayExtensions = strings.Fields(".fai .gzi .dict .amb .ann .md5 .sha256 .rambo")
)

// A Verdict is what a file's name says of it.
type Verdict uint8

// The verdicts.
const (
	Unknown Verdict = iota // the content decides
	Stray
	Document // even if it cannot be read, so that the fault is reported
	Archive
)

// Judge goes by the file's own name.
func Judge(path string, alphabet format.Alphabet) Verdict {
	stem, extension := naming.Split(path)
	text := alphabet == format.Text
	switch {
	case isHidden(filepath.Base(path)):
		return Stray
	case naming.IsArchive(extension):
		return Archive
	case text && slices.Contains(naming.TextExtensions, extension):
		return Document
	case !text && (slices.Contains(naming.SequenceExtensions, extension) || slices.Contains(naming.ReadExtensions, extension)):
		return Document
	case slices.Contains(strayExtensions, extension), !text && slices.Contains(strayStems, strings.ToLower(stem)):
		return Stray
	}
	return Unknown
}

func isHidden(name string) bool {
	return strings.HasPrefix(name, ".") && name != "." && name != ".." || name == "__MACOSX"
}

// IsWithinHidden reports whether a path in an archive leads through a hidden folder.
func IsWithinHidden(path string) bool { return slices.ContainsFunc(strings.Split(path, "/"), isHidden) }

// A role is what a file is to its assembly. Of the roles that suit an alphabet, the lowest is the best.
type role uint8

const (
	unrelated role = iota
	contigs
	submission // Prokka's .fsa, the contigs again with other headers
	flatFile
	features
	graph
	genes
	proteins
	someProteins
	proteinFlatFile
)

var (
	rolesByExtension = map[string]role{
		".fa": contigs, ".fasta": contigs, ".fna": contigs, ".fas": contigs, ".fsa_nt": contigs, ".fsa": submission,
		".gbff": flatFile, ".gbk": flatFile, ".gb": flatFile, ".gbf": flatFile, ".genbank": flatFile, ".embl": flatFile,
		".gff": features, ".gff3": features, ".gfa": graph, ".fastg": graph, ".ffn": genes, ".frn": genes,
		".faa": proteins, ".pep": proteins, ".fsa_aa": proteins, ".gpff": proteinFlatFile, ".gp": proteinFlatFile,
	}
	// NCBI, Ensembl and Bakta add these to an assembly's name. NCBI Datasets and assemblers use some as the whole name.
	endings = []struct {
		ending string
		role   role // unrelated leaves it to the extension
	}{
		{"cds_from_genomic", genes}, {"rna_from_genomic", genes}, {"translated_cds", someProteins}, {"genomic", unrelated},
		{"protein", proteins}, {"proteins", proteins}, {"hypotheticals", someProteins}, {"rna", genes},
		{"cds.all", genes}, {"cdna.all", genes}, {"ncrna", genes}, {"pep.all", proteins}, {"dna.toplevel", unrelated},
		{"assembly_graph", unrelated},
	}
)

// classify returns the name that a file shares with the others of its assembly, which is empty if it has only its
// folder to go by.
func classify(path string, alphabet format.Alphabet) (assembly string, _ role) {
	_, extension := naming.Split(path)
	assembly, r := strings.TrimSuffix(naming.Stem(path, alphabet), ".fastg"), rolesByExtension[extension]
	for _, e := range endings {
		if rest, ends := strings.CutSuffix(assembly, e.ending); ends && r != unrelated && (rest == "" || strings.ContainsAny(rest[len(rest)-1:], "._")) {
			// A user's own x_rna.fa is no side file: the tools write .fna and .faa, but for Ensembl's dotted names.
			if r == contigs && extension != ".fna" && !strings.HasSuffix(rest, ".") {
				break
			}
			if assembly = strings.TrimRight(rest, "._"); r == contigs || r == proteins {
				r = cmp.Or(e.role, r)
			}
			break
		}
	}
	return assembly, r
}

// assemblers leave drafts beside their result, in a folder that is known by one of its other files.
var assemblers = []struct{ marks, results []string }{
	{[]string{"shovill.log", "shovill.corrections"}, []string{"contigs.fa"}},
	{[]string{"unicycler.log", "flye.log", "assembly_info.txt"}, []string{"assembly.fasta"}},
	{[]string{"spades.log", "before_rr.fasta", "contigs.paths"}, []string{"contigs.fasta", "scaffolds.fasta", "transcripts.fasta"}},
	{[]string{"options.json", "checkpoints.txt"}, []string{"final.contigs.fa"}}, // MEGAHIT
}

// A Chooser picks documents, and remembers what it passed over.
type Chooser struct {
	Alphabet format.Alphabet
	Prefix   string // stands before each path in a notice

	strays  []string
	choices []choice
}

type choice struct {
	chosen string
	others []string
}

// PassOver notes a file that is not a document.
func (c *Chooser) PassOver(path string) { c.strays = append(c.strays, path) }

// Choose returns the paths that are documents, in their order: those that holds accepts, but only one of each assembly.
func (c *Chooser) Choose(paths []string, holds func(path string) bool) (chosen []string) {
	holds = remembered(holds)
	instead := map[string]string{}
	if c.Alphabet != format.Text {
		chooseResults(paths, instead)
		c.chooseFormats(paths, holds, instead)
	}
	numbers := map[string]int{}
	for _, path := range paths {
		switch better, replaced := instead[path]; {
		case replaced:
			if _, known := numbers[better]; !known {
				numbers[better], c.choices = len(c.choices), append(c.choices, choice{chosen: better})
			}
			others := &c.choices[numbers[better]].others
			*others = append(*others, filepath.Base(path))
		case holds(path):
			chosen = append(chosen, path)
		default:
			c.PassOver(path)
		}
	}
	return chosen
}

func remembered(holds func(string) bool) func(string) bool {
	answers := map[string]bool{}
	return func(path string) bool {
		if _, known := answers[path]; !known {
			answers[path] = holds(path)
		}
		return answers[path]
	}
}

// chooseResults lets an assembler's result stand for all else in its folder and beneath it.
func chooseResults(paths []string, instead map[string]string) {
	present, results := make(map[string]bool, len(paths)), map[string]string{}
	for _, path := range paths {
		present[path] = true
	}
	for _, path := range paths {
		folder, name := filepath.Split(path)
		for _, a := range assemblers {
			if !slices.Contains(a.marks, name) || results[filepath.Clean(folder)] != "" {
				continue
			}
			for _, result := range slices.Backward(a.results) {
				for _, packed := range []string{".gz", ""} {
					if present[folder+result+packed] {
						results[filepath.Clean(folder)] = folder + result + packed
					}
				}
			}
		}
	}
	for _, path := range paths {
		for below, folder := path, filepath.Dir(path); len(results) > 0 && folder != below; below, folder = folder, filepath.Dir(folder) {
			if result := results[folder]; result != "" && result != path {
				instead[path] = result
			}
		}
	}
}

type member struct {
	path string
	role role
}

// chooseFormats lets the best file of each assembly stand for its others.
func (c *Chooser) chooseFormats(paths []string, holds func(string) bool, instead map[string]string) {
	folders := map[string]map[string][]member{}
	for _, path := range paths {
		assembly, r := classify(path, c.Alphabet)
		if _, replaced := instead[path]; r == unrelated || replaced {
			continue
		}
		folder := filepath.Dir(path)
		if folders[folder] == nil {
			folders[folder] = map[string][]member{}
		}
		folders[folder][assembly] = append(folders[folder][assembly], member{path, r})
	}
	for folder, assemblies := range folders {
		// Files with no name of their own belong to the folder's only assembly. So do all in a folder of NCBI Datasets,
		// which may have a file for each chromosome.
		if _, nameless := assemblies[""]; nameless && (len(assemblies) == 2 || isAccession(filepath.Base(folder))) {
			c.chooseAmong(slices.Concat(slices.Collect(maps.Values(assemblies))...), holds, instead)
			continue
		}
		for _, members := range assemblies {
			c.chooseAmong(members, holds, instead)
		}
	}
}

func isAccession(name string) bool {
	return strings.HasPrefix(name, "GCF_") || strings.HasPrefix(name, "GCA_")
}

func (c *Chooser) chooseAmong(members []member, holds func(string) bool, instead map[string]string) {
	if len(members) == 1 {
		return
	}
	slices.SortFunc(members, func(a, b member) int { return cmp.Or(cmp.Compare(a.role, b.role), strings.Compare(a.path, b.path)) })
	best := slices.IndexFunc(members, func(m member) bool { return (m.role >= proteins) == (c.Alphabet == format.Protein) && holds(m.path) })
	if best < 0 {
		return
	}
	chosen := members[best]
	for _, m := range members {
		// Two FASTA files of contigs may well differ, as x.fa and x.fsa with nothing else beside them may.
		twin := m.role == chosen.role && (m.role == contigs || m.role == proteins) || chosen.role == contigs && m.role == submission && len(members) == 2
		if m != chosen && !twin {
			instead[m.path] = chosen.path
		}
	}
}

// Notices says what has been passed over since the last call. Files share a line when they are many.
func (c *Chooser) Notices() (notices []string) {
	const many = 5
	for i, choice := range c.choices {
		if len(c.choices) > many && i == 1 {
			notices[0] += fmt.Sprintf("; likewise for %d more assemblies", len(c.choices)-1)
			break
		}
		others := strings.Join(choice.others[:min(2*many, len(choice.others))], ", ")
		if more := len(choice.others) - 2*many; more > 0 {
			others += fmt.Sprintf(" and %d more", more)
		}
		notices = append(notices, fmt.Sprintf("chose %s for its assembly, and passed over %s", c.Prefix+choice.chosen, others))
	}
	byExtension := map[string]int{}
	for _, path := range c.strays {
		_, extension := naming.Split(path)
		byExtension[extension]++
	}
	for _, path := range c.strays {
		switch _, extension := naming.Split(path); {
		case extension == "" || byExtension[extension] > 0 && byExtension[extension] <= many:
			notices = append(notices, fmt.Sprintf("passed over %s: not a document", c.Prefix+path))
		case byExtension[extension] > many:
			notices = append(notices, fmt.Sprintf("passed over %s and %d more %s files: not documents", c.Prefix+path, byExtension[extension]-1, extension))
			byExtension[extension] = 0
		}
	}
	c.strays, c.choices = nil, nil
	return notices
}
