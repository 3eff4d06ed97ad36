package peer

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/rambo/rambo/bench/internal/files"
	"github.com/rambo/rambo/bench/internal/process"
	"github.com/rambo/rambo/bench/internal/tool"
	"github.com/rambo/rambo/bench/internal/workload"
)

// ssbtQuery gives SSBT a sequence a line, and puts the queries' and documents' names into its answer, which then has
// the form of HowDeSBT's. It drops the lines that SSBT logs for each query at each node.
const ssbtQuery = `k=$1 threshold=$2 queries=$3 out=$4
awk '/^>/ { if (NR > 1) print ""; next } { printf "%s", $0 } END { print "" }' "$queries" >"$out.in" &&
bt query --k "$k" -t "$threshold" compressed.tree "$out.in" "$out.raw" >/dev/null 2>&1 &&
awk 'NR == FNR { if (sub(/^>/, "*")) names[++n] = $1; next } /^\*/ { print names[++i]; next } { sub(/\.sim\.bf.*/, ""); print }' "$queries" "$out.raw" >"$out"`

// SSBT builds a split sequence Bloom tree. Its index is the compressed nodes, the tree and the hash function.
func SSBT() tool.Tool {
	return tool.Tool{
		Name: tool.SSBT, Program: "bt", Flags: []string{treeBits}, Peer: true, File: "index",
		Build: func(c workload.Collection, path, temp string) ([]process.Command, error) {
			paths, err := c.Paths()
			commands, list := []process.Command{capped("bt", "hashes", "--k", k, "hashes", "1")}, filepath.Join(temp, "leaves")
			var leaves []byte
			for _, document := range paths {
				leaf := workload.DocumentName(document) + ".sim.bf.bv"
				leaves = fmt.Appendln(leaves, leaf)
				commands = append(commands, capped("bt", "count", "--k", k, "--cutoff", "1", "--threads", tool.BuildThreads, "hashes", treeBits, document, leaf))
			}
			commands = append(commands, capped("bt", "build", "--k", k, "hashes", list, "plain.tree"),
				capped("bt", "compress", "plain.tree", "compressed.tree"), capped("find", ".", "-name", "*.bv", "-delete"))
			for i := range commands {
				commands[i].Dir = path
			}
			return commands, errors.Join(err, files.Write(list, leaves), os.Mkdir(path, 0o755))
		},
		Query: func(path, queries, out string) process.Command {
			c := capped("sh", "-c", ssbtQuery, "sh", k, threshold, queries, out)
			c.Dir = path
			return c
		},
		Parser: howDeParser,
	}
}
