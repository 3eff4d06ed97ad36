package peer

import (
	"bytes"

	"github.com/rambo/rambo/bench/internal/judge"
	"github.com/rambo/rambo/bench/internal/process"
	"github.com/rambo/rambo/bench/internal/tool"
	"github.com/rambo/rambo/bench/internal/workload"
)

// Raptor has no default size; 512 MiB is about three times COBS's on the 200 gonococci.
func Raptor() tool.Tool {
	return tool.Tool{
		Name: tool.Raptor, Program: "raptor", Peer: true, File: "index",
		Build: func(c workload.Collection, path, _ string) ([]process.Command, error) {
			return []process.Command{capped("raptor", "build", "--threads", tool.BuildThreads, "--kmer", k, "--window", k,
				"--size", "512m", "--output", path, c.List())}, nil
		},
		Query: func(path, queries, out string) process.Command {
			return capped("raptor", "search", "--threads", "1", "--threshold", threshold, "--index", path, "--query", queries, "--output", out)
		},
		Parser: raptorParser,
	}
}

// raptorParser reads "#number<tab>path" lines for the documents, then "query<tab>number,number" lines.
func raptorParser() judge.Parser {
	documents := map[string][]byte{}
	return func(line []byte, visit judge.Visit) {
		first, rest, _ := bytes.Cut(line, tab)
		if number, ok := bytes.CutPrefix(first, []byte("#")); ok {
			documents[string(number)] = []byte(workload.DocumentName(string(rest)))
			return
		}
		for number := range bytes.FieldsFuncSeq(rest, func(r rune) bool { return r == ',' }) {
			visit(first, documents[string(number)], judge.NoCount)
		}
	}
}
