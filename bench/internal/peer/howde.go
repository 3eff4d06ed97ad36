package peer

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/rambo/rambo/bench/internal/files"
	"github.com/rambo/rambo/bench/internal/judge"
	"github.com/rambo/rambo/bench/internal/process"
	"github.com/rambo/rambo/bench/internal/tool"
	"github.com/rambo/rambo/bench/internal/workload"
)

// treeBits is the size of a filter in a tree. HowDeSBT's tutorial asks for at least the collection's distinct k-mers,
// which are 4.2 million for all the gonococci. With this size, one genome sets a tenth of the bits.
const treeBits = "20000000"

// HowDeSBT builds a tree of Bloom filters by the steps of its tutorial. Its index is the compressed nodes and the tree.
func HowDeSBT() tool.Tool {
	return tool.Tool{
		Name: tool.HowDeSBT, Program: "howdesbt", Flags: []string{treeBits}, Peer: true, File: "index",
		Build: func(c workload.Collection, path, temp string) ([]process.Command, error) {
			paths, err := c.Paths()
			var jobs, leaves []byte
			for _, document := range paths {
				leaf := filepath.Join(temp, workload.DocumentName(document)+".bf")
				jobs, leaves = fmt.Appendf(jobs, "%s --out=%s\n", document, leaf), fmt.Appendln(leaves, leaf)
			}
			jobList, leafList, union := filepath.Join(temp, "jobs"), filepath.Join(temp, "leaves"), filepath.Join(temp, "union.sbt")
			build := capped("howdesbt", "build", "--HowDe", "--tree="+union, "--outtree=howde.sbt")
			build.Dir = path
			return []process.Command{
				capped("howdesbt", "makebf", "--k="+k, "--min=1", "--bits="+treeBits, "--threads="+tool.BuildThreads, "--list="+jobList),
				capped("howdesbt", "cluster", "--list="+leafList, "--bits=2M", "--tree="+union, "--nodename=node{number}"),
				build,
			}, errors.Join(err, files.Write(jobList, jobs), files.Write(leafList, leaves), os.Mkdir(path, 0o755))
		},
		Query: func(path, queries, out string) process.Command {
			return capped("howdesbt", "query", "--tree="+filepath.Join(path, "howde.sbt"), "--threshold="+threshold, "--out="+out, queries)
		},
		Parser: howDeParser,
	}
}

// howDeParser reads "*query count" lines, each followed by that many documents, one a line.
func howDeParser() judge.Parser {
	var query []byte
	return func(line []byte, visit judge.Visit) {
		if header, ok := bytes.CutPrefix(line, []byte("*")); ok {
			name, _, _ := bytes.Cut(header, []byte(" "))
			query = append(query[:0], name...)
		} else {
			visit(query, line, judge.NoCount)
		}
	}
}
