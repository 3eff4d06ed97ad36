package steps

import (
	"errors"

	"github.com/rambo/rambo/bench/internal/files"
	"github.com/rambo/rambo/bench/internal/lab"
	"github.com/rambo/rambo/bench/internal/process"
	"github.com/rambo/rambo/bench/internal/results"
	"github.com/rambo/rambo/bench/internal/serving"
	"github.com/rambo/rambo/bench/internal/tool"
	"github.com/rambo/rambo/bench/internal/workload"
)

// serve loads the server with requests on the gonococci, from clients on the same machine.
func serve(l *lab.Lab, r *record) error {
	return survey(l, r, oneSpecies(l), []tool.Tool{l.Ramboctl.Default()}, func(x *lab.Index, c workload.Collection) error {
		more, err := moreQueries(c.Name)(l)
		if err != nil {
			return err
		}
		genes, genesErr := c.Queries(workload.Genes, 0)
		reads, readsErr := more.Queries(workload.Reads, 0)
		busyBefore, err := process.MachineBusy()
		if err := errors.Join(genesErr, readsErr, err, files.Warm(x.Path)); err != nil {
			return err
		}
		figures, err := serving.Measure(l.Context(), serving.Setup{
			Binary: string(l.Ramboctl), Index: x.Path, Genes: genes.Path, Reads: reads.Path, Requests: l.Scaled(1_000_000, 2000),
		})
		if err != nil {
			return err
		}
		busyAfter, err := process.MachineBusy()
		r.Serving = &results.Serving{Figures: figures, Busy: busyBefore || busyAfter}
		return err
	})
}
