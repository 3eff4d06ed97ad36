package workload

import (
	"fmt"
	"path/filepath"
)

// The reference workloads. The gonococci are real; the others are generated.
const (
	Gonococci = "gonococci"
	Species   = "species"
	Archive   = "archive"
	Genomes   = "genomes"
	Strains   = "strains"
	Many      = "many"
)

// A Recipe says how a reference workload is generated.
type Recipe struct {
	Spec
	Generator func(Spec) Source
}

// Source returns what writes the recipe's workload.
func (r Recipe) Source() Source { return r.Generator(r.Spec) }

// Recipes has the generated reference workloads. The archive holds about 8 Gbp, and the others 1.1 Gbp each.
// Where a read has hundreds of hits there are fewer reads.
var Recipes = map[string]Recipe{
	Species: {Spec{Docs: 4096, Length: 250_000, Groups: 1, Reads: 10_000, Seed: 1}, Evolve},
	Archive: {Spec{Docs: 2000, Length: 4_000_000, Groups: 50, Reads: 10_000, Seed: 1}, Evolve},
	Genomes: {Spec{Docs: 4096, Length: 250_000, Reads: 100_000, Seed: 1}, Scatter},
	Strains: {Spec{Docs: 4096, Length: 250_000, Groups: 200, Reads: 100_000, Seed: 1}, Scatter},
	Many:    {Spec{Docs: 65_536, Length: 15_000, Reads: 100_000, Seed: 1}, Scatter},
}

// Shrunk returns a recipe for a quick run. It keeps enough documents for an index of two tables.
func (r Recipe) Shrunk() Recipe {
	r.Docs, r.Length, r.Reads = r.Docs/128+1024, min(r.Length/100+2000, 8000), 400
	return r
}

// Assemblies is the source of the .fa files in a folder, with queries cut from them.
func Assemblies(folder string) Source {
	return func(c Collection) ([]string, error) {
		if folder == "" {
			return nil, fmt.Errorf("%w: no folder of assemblies was given", ErrAbsent)
		}
		pattern, err := filepath.Abs(filepath.Join(folder, "*.fa"))
		if err != nil {
			return nil, err
		}
		paths, err := filepath.Glob(pattern)
		if err != nil || len(paths) == 0 {
			return nil, fmt.Errorf("%s holds no .fa files", folder)
		}
		return Cut(paths, Recipes[Species].Reads, 1)(c)
	}
}
