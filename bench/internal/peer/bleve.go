package peer

import (
	"github.com/rambo/rambo/bench/internal/judge"
	"github.com/rambo/rambo/bench/internal/process"
	"github.com/rambo/rambo/bench/internal/tool"
	"github.com/rambo/rambo/bench/internal/workload"
)

// Bleve indexes the passages in a collection's one file. The program is blevectl, of this module.
func Bleve(program string) tool.Tool {
	return tool.Tool{
		Name: tool.Bleve, Program: program, Peer: true, File: "index",
		Build: func(c workload.Collection, path, _ string) ([]process.Command, error) {
			paths, err := c.Paths()
			return []process.Command{process.New(program, "build", path, paths[0])}, err
		},
		Query: func(path, queries, out string) process.Command {
			return process.Command{Args: []string{program, "query", path, queries}, Stdout: out, Env: []string{"GOMAXPROCS=1"}}
		},
		Parser: func() judge.Parser { return judge.Table },
	}
}
