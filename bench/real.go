package main

import (
	"compress/gzip"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/ulikunitz/xz"

	"github.com/rambo/rambo/bench/internal/workload"
)

// realGenomes searches the bacterial genomes in Debian's packages, as they are shipped, for resistance genes.
type realGenomes struct {
	Documents int       `json:"documents"`
	Outcomes  []outcome `json:"outcomes"`
}

var mecAInCOL = regexp.MustCompile(`(?m)^mecA_2_NC_002951\tCOL\t1977\t1977\b`)

func (m *realGenomes) measure(l *lab) {
	genomes := packageFiles("ragout-examples and kleborate-examples", "/usr/share/doc/ragout/examples/*/*.fasta.gz",
		"/usr/share/doc/ragout/examples/*/references/*.fasta.gz", "/usr/share/doc/kleborate/examples/data/*.fna.xz")
	geneFiles := packageFiles("resfinder-db", "/usr/share/resfinder/db/*.fsa")
	plain := l.collect("real", func(c workload.Collection) (paths []string) {
		var genes []byte
		for _, path := range geneFiles {
			genes = append(append(genes, must(os.ReadFile(path))...), '\n')
		}
		check(c.WriteQueries("genes", genes))
		for _, path := range genomes {
			name, _, _ := strings.Cut(filepath.Base(path), ".")
			paths = append(paths, must(c.WriteDocument(name, decompress(path))))
		}
		return paths
	})
	m.Documents = len(genomes)
	for _, t := range []tool{l.auto(), l.layout("cobs-compact")}[:l.scaled(2, 1)] {
		x := l.build(t, l.listed("shipped", genomes...))
		m.Outcomes = append(m.Outcomes, outcome{x.cost, map[string]search{"genes": l.search(x, must(plain.Queries("genes", 0)))}})
		l.expect(mecAInCOL.Match(must(os.ReadFile(l.hits()))), "%s: mecA does not match COL at 1977 of 1977", t.name)
	}
}

func decompress(path string) []byte {
	file := must(os.Open(path))
	defer file.Close()
	if filepath.Ext(path) == ".xz" {
		return must(io.ReadAll(must(xz.NewReader(file))))
	}
	return must(io.ReadAll(must(gzip.NewReader(file))))
}

func (m *realGenomes) report(p *page) {
	for _, o := range m.Outcomes {
		s := o.Searches["genes"]
		p.row("real", "Index|Genomes|MB|Build, s|All genes, s|True hits|Missed|False|Precision",
			o.label(), count(m.Documents), mb(o.Bytes), num(o.Build.Wall), num(s.Usage.Wall), count(s.True), count(s.Missed), count(s.False), precision(s.Precision))
	}
	p.atLeast("precision", "real genomes: precision for resistance genes", m.Outcomes[0].Searches["genes"].Precision, 0.95, "")
}
