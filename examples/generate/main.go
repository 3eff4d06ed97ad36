// Generate writes the demo's data into a folder: twelve random genomes in genomes/, and four genes in genes.fa.
// It prints where it planted each gene, which is what a search should find.
package main

import (
	"fmt"
	"log"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
)

const (
	genomes      = 12
	genomeLength = 200_000
	geneLength   = 900
)

var genes = []struct {
	name     string
	carriers []int
	changes  int // bases in which the carriers' copy differs
}{
	{name: "common", carriers: []int{2, 5, 7, 11}},
	{name: "rare", carriers: []int{9}},
	{name: "variant", carriers: []int{4}, changes: 2},
	{name: "absent"},
}

func main() {
	log.SetFlags(0)
	if len(os.Args) != 2 {
		log.Fatal("usage: generate FOLDER")
	}
	if err := generate(os.Args[1]); err != nil {
		log.Fatal(err)
	}
}

func generate(folder string) error {
	random := rand.New(rand.NewPCG(1, 2))
	sequences := make([][]byte, genomes)
	for i := range sequences {
		sequences[i] = randomDNA(random, genomeLength)
	}

	var queries []byte
	for g, gene := range genes {
		sequence := randomDNA(random, geneLength)
		queries = fmt.Appendf(queries, ">%s\n%s\n", gene.name, sequence)
		for change := range gene.changes {
			at := (change + 1) * geneLength / (gene.changes + 1)
			sequence[at] = "CGTA"[slices.Index([]byte("ACGT"), sequence[at])]
		}
		for _, carrier := range gene.carriers {
			copy(sequences[carrier-1][(g+1)*genomeLength/(len(genes)+1):], sequence)
		}
		fmt.Printf("planted %s in genomes %v, with %d bases changed\n", gene.name, gene.carriers, gene.changes)
	}

	if err := os.MkdirAll(filepath.Join(folder, "genomes"), 0o777); err != nil {
		return err
	}
	for i, sequence := range sequences {
		name := fmt.Sprintf("genome%02d", i+1)
		if err := os.WriteFile(filepath.Join(folder, "genomes", name+".fa"), fmt.Appendf(nil, ">%s\n%s\n", name, sequence), 0o666); err != nil {
			return err
		}
	}
	return os.WriteFile(filepath.Join(folder, "genes.fa"), queries, 0o666)
}

func randomDNA(random *rand.Rand, length int) []byte {
	sequence := make([]byte, length)
	for i := range sequence {
		sequence[i] = "ACGT"[random.IntN(4)]
	}
	return sequence
}
