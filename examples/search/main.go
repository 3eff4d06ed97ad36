// Search is the demo as a program that uses package engine: it indexes FOLDER/genomes, and searches it for FOLDER/genes.fa.
package main

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/rambo/rambo/engine"
)

func main() {
	log.SetFlags(0)
	if len(os.Args) != 2 {
		log.Fatal("usage: search FOLDER")
	}
	if err := search(context.Background(), os.Args[1]); err != nil {
		log.Fatal(err)
	}
}

func search(ctx context.Context, folder string) error {
	path := filepath.Join(folder, "genomes.rambo")
	inputs := engine.Inputs{Paths: []string{filepath.Join(folder, "genomes")}}
	if err := engine.Build(ctx, path, inputs, engine.Options{Force: true}); err != nil {
		return err
	}

	index, err := engine.Open(path)
	if err != nil {
		return err
	}
	defer index.Close()
	genes, err := os.Open(filepath.Join(folder, "genes.fa"))
	if err != nil {
		return err
	}
	defer genes.Close()

	fmt.Println("query\tdocument\tmatched\ttotal")
	return index.Search(ctx, genes, genes.Name(), os.Stdout, appendHits, engine.QueryOptions{})
}

func appendHits(dst, gene []byte, result *engine.Result) []byte {
	for _, hit := range result.Hits {
		dst = fmt.Appendf(dst, "%s\t%s\t%d\t%d\n", gene, hit.Document, hit.Matched, result.Total)
	}
	return dst
}
