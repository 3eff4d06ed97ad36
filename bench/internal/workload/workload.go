// Package workload generates collections and queries, and judges search results against exact k-mer containment.
// It shares no code with the product, so that it can serve as an independent judge.
package workload

import (
	"bytes"
	"fmt"
	"iter"
	"os"
	"path/filepath"
	"strings"
)

// K and Threshold define a true hit: a document that holds that share of the query's K-mers.
const (
	K         = 31
	Threshold = 0.8
)

// A Collection is a folder: docs.list names its documents, SET.fa holds a set of queries and SET.truth their true hits.
type Collection struct {
	Name string
	Dir  string
}

// List returns the file that names the documents, a path a line.
func (c Collection) List() string { return filepath.Join(c.Dir, "docs.list") }

// Paths returns the documents' files.
func (c Collection) Paths() ([]string, error) {
	list, err := os.ReadFile(c.List())
	return strings.Split(strings.TrimSpace(string(list)), "\n"), err
}

// Complete says whether the collection has been written: its list comes last.
func (c Collection) Complete() bool { return exists(c.List()) }

// WriteList completes the collection with the given documents.
func (c Collection) WriteList(paths []string) error {
	return writeWhole(c.List(), []byte(strings.Join(paths, "\n")+"\n"))
}

// Queries is a FASTA file of queries on a collection.
type Queries struct {
	Set   string
	Path  string
	Count int

	collection Collection
}

// Queries returns the first limit queries of a set, or all of them if limit is zero.
func (c Collection) Queries(set string, limit int) (Queries, error) {
	q := Queries{Set: set, Path: filepath.Join(c.Dir, set+".fa"), collection: c}
	text, err := os.ReadFile(q.Path)
	if err != nil {
		return q, err
	}
	var head []byte
	for name, seq := range Records(text) {
		if q.Count == limit && limit > 0 {
			q.Path = filepath.Join(c.Dir, fmt.Sprintf("%s-%d.fa", set, limit))
			return q, os.WriteFile(q.Path, head, 0o644)
		}
		head = fmt.Appendf(head, ">%s\n%s\n", name, bytes.TrimSpace(seq))
		q.Count++
	}
	return q, nil
}

// Records yields the name and the sequence, line ends included, of each record of FASTA text.
func Records(text []byte) iter.Seq2[string, []byte] {
	return func(yield func(string, []byte) bool) {
		for record := range bytes.SplitSeq(bytes.TrimPrefix(text, []byte(">")), []byte("\n>")) {
			header, seq, _ := bytes.Cut(record, []byte("\n"))
			if words := bytes.Fields(header); len(words) > 0 && !yield(string(words[0]), seq) {
				return
			}
		}
	}
}

// DocumentName returns a file's name without its folder and its extension.
func DocumentName(path string) string {
	return strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// writeWhole keeps an interrupted run from leaving half a file that the next run would trust.
func writeWhole(path string, data []byte) error {
	if err := os.WriteFile(path+".part", data, 0o644); err != nil {
		return err
	}
	return os.Rename(path+".part", path)
}
