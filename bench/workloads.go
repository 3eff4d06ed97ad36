package main

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"

	"github.com/rambo/rambo/bench/internal/workload"
)

// The three reference workloads hold about 1.1 Gbp each.
var references = map[string]workload.Spec{
	"genomes": {Name: "genomes", Docs: 4096, Length: 250_000, Reads: 100_000, Seed: 1},
	"strains": {Name: "strains", Docs: 4096, Length: 250_000, Reads: 100_000, Seed: 1, Families: 200},
	"many":    {Name: "many", Docs: 65_536, Length: 15_000, Reads: 100_000, Seed: 1},
}

var (
	referenceNames = []string{"genomes", "strains", "many"}
	querySets      = []string{"kmers", "reads", "genes"}
)

// reference returns a reference workload. The quick run shrinks it, but keeps enough documents for two tables.
func (l *lab) reference(name string) workload.Collection {
	spec := references[name]
	if l.quick {
		spec.Docs, spec.Length, spec.Reads = spec.Docs/128+1024, spec.Length/100+2000, 400
	}
	return l.generate(spec)
}

// generate returns a collection that is kept in the work folder.
func (l *lab) generate(spec workload.Spec) workload.Collection {
	return must(spec.Generate(filepath.Join(l.work, "data")))
}

// smallDocuments is the many workload with fewer documents.
func smallDocuments(documents int) workload.Spec {
	spec := references["many"]
	spec.Name, spec.Docs = fmt.Sprint("many-", documents), documents
	return spec
}

// collect returns a collection that is kept in the work folder. If it is not there, write fills it and returns its
// documents' paths.
func (l *lab) collect(name string, write func(workload.Collection) []string) workload.Collection {
	c := workload.Collection{Name: name, Dir: filepath.Join(l.work, "data", name)}
	if !c.Complete() {
		check(os.MkdirAll(c.Dir, 0o755))
		check(c.WriteList(write(c)))
	}
	return c
}

// listed returns a collection of existing files that lasts for the step.
func (l *lab) listed(name string, paths ...string) workload.Collection {
	c := workload.Collection{Name: name, Dir: l.scratch(name)}
	check(os.MkdirAll(c.Dir, 0o755))
	check(c.WriteList(paths))
	return c
}

func seeded(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 1)) }

// packageFiles returns the files that match the patterns, and skips the step if a pattern has none.
func packageFiles(packages string, patterns ...string) (paths []string) {
	for _, pattern := range patterns {
		found := must(filepath.Glob(pattern))
		if len(found) == 0 {
			panic(abort{fmt.Errorf("%w: it needs Debian's %s", errSkipped, packages)})
		}
		paths = append(paths, found...)
	}
	return paths
}
