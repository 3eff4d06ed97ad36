package main

import (
	"bytes"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/rambo/rambo/bench/internal/process"
	"github.com/rambo/rambo/bench/internal/workload"
)

// peerMemoryCap bounds a peer's address space. Uncapped, COBS plans for most of the machine's memory.
const peerMemoryCap = 12 << 30

var (
	kFlag         = strconv.Itoa(workload.K)
	thresholdFlag = strconv.FormatFloat(workload.Threshold, 'g', -1, 64)
)

func capped(args ...string) process.Command {
	// Raptor's argument parser would otherwise ask its authors' server for updates.
	return process.Command{Args: args, MemoryCap: peerMemoryCap, Env: []string{"SHARG_NO_VERSION_CHECK=1"}}
}

// installed keeps the peers that are on the PATH. Quick mode runs none.
func (l *lab) installed(peers ...tool) []tool {
	return slices.DeleteFunc(peers, func(t tool) bool {
		_, err := exec.LookPath(t.program)
		if err != nil && !l.quick {
			log.Printf("%s is not on the PATH and is left out", t.program)
		}
		return err != nil || l.quick
	})
}

// peersFor returns the peers that can be run on a collection.
func (l *lab) peersFor(c workload.Collection) []tool {
	if c.Name == "many" { // KMCP has taken the whole machine down on this one
		return l.installed(cobs(), raptor())
	}
	return l.installed(cobs(), kmcp(), raptor())
}

func cobs(flags ...string) tool {
	return tool{
		name: "COBS", program: "cobs", flags: flags, peer: true,
		build: func(c workload.Collection, path, temp string) []process.Command {
			// COBS leaves a cache file beside each input, so it is given links to them.
			docs := linkDocuments(c, filepath.Join(temp, "docs"))
			args := []string{"cobs", "compact-construct", "-T", buildThreads, "--memory", "4Gi", "-k", kFlag, "--tmp-path", filepath.Join(temp, "parts")}
			return []process.Command{capped(slices.Concat(args, flags, []string{docs, path})...)}
		},
		query: func(path, queries, out string) process.Command {
			c := capped("cobs", "query", "-T", "1", "-t", thresholdFlag, "-i", path, "-f", queries)
			c.Stdout = out
			return c
		},
		parser: cobsParser,
	}
}

func linkDocuments(c workload.Collection, dir string) string {
	check(os.Mkdir(dir, 0o755))
	for _, path := range must(c.Paths()) {
		check(os.Link(path, filepath.Join(dir, filepath.Base(path))))
	}
	return dir
}

// cobsParser reads "*query<tab>count" lines, each followed by that many "document<tab>score" lines.
func cobsParser() workload.Parser {
	var query []byte
	return func(line []byte, hit func(query, document []byte)) {
		first, _, _ := bytes.Cut(line, []byte("\t"))
		if name, ok := bytes.CutPrefix(first, []byte("*")); ok {
			query = append(query[:0], name...)
		} else {
			hit(query, first)
		}
	}
}

func kmcp() tool {
	return tool{
		name: "KMCP", program: "kmcp", peer: true,
		build: func(c workload.Collection, path, temp string) []process.Command {
			kmers := filepath.Join(temp, "kmers")
			return []process.Command{
				capped("kmcp", "compute", "-q", "-j", buildThreads, "-k", kFlag, "-i", c.List(), "-O", kmers),
				capped("kmcp", "index", "-q", "-j", buildThreads, "-I", kmers, "-O", path),
			}
		},
		query: func(path, queries, out string) process.Command {
			return capped("kmcp", "search", "-q", "-j", "1", "-t", thresholdFlag, "-d", path, "-o", out, queries)
		},
		parser: kmcpParser,
	}
}

// kmcpParser reads a table whose first and sixth columns are the query and the document.
func kmcpParser() workload.Parser {
	return func(line []byte, hit func(query, document []byte)) {
		if columns := bytes.SplitN(line, []byte("\t"), 7); len(columns) == 7 {
			hit(columns[0], columns[5])
		}
	}
}

// raptor has no default size; 1 GiB is about twice COBS's on the three workloads.
func raptor() tool {
	return tool{
		name: "Raptor", program: "raptor", peer: true,
		build: func(c workload.Collection, path, _ string) []process.Command {
			return []process.Command{capped("raptor", "build", "--threads", buildThreads, "--kmer", kFlag, "--window", kFlag,
				"--size", "1g", "--output", path, c.List())}
		},
		query: func(path, queries, out string) process.Command {
			return capped("raptor", "search", "--threads", "1", "--threshold", thresholdFlag,
				"--index", path, "--query", queries, "--output", out)
		},
		parser: raptorParser,
	}
}

// raptorParser reads "#number<tab>path" lines for the documents, then "query<tab>number,number" lines.
func raptorParser() workload.Parser {
	documents := map[string][]byte{}
	return func(line []byte, hit func(query, document []byte)) {
		first, rest, _ := bytes.Cut(line, []byte("\t"))
		if number, ok := bytes.CutPrefix(first, []byte("#")); ok {
			documents[string(number)] = []byte(workload.DocumentName(string(rest)))
			return
		}
		for number := range bytes.FieldsFuncSeq(rest, func(r rune) bool { return r == ',' }) {
			hit(first, documents[string(number)])
		}
	}
}
