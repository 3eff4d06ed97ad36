// Package serving measures `ramboctl serve` on loopback. The clients run on the server's processors, and every loop
// is bounded in count and in time.
package serving

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"os/exec"
	"slices"
	"sync"
	"sync/atomic"
	"time"
)

const (
	clients     = 64
	batchRounds = 5
	// batchBytes is about 100,000 reads, so that the command's start is a small part of its time.
	batchBytes = 16 << 20
	timeLimit  = 15 * time.Minute
)

// A Setup says what to measure.
type Setup struct {
	Binary, Index string
	Genes, Reads  string // FASTA files
	Requests      int    // from all the clients together; by default a million
}

// Figures are times in seconds, and sizes in bytes.
type Figures struct {
	// One client asks for the ten best hits of a gene. Only genes that have a hit are used.
	Median float64 `json:"median_s"`
	P99    float64 `json:"p99_s"`

	// 64 clients do the same.
	Requests  int     `json:"requests"`
	PerSecond float64 `json:"requests_per_s"`
	ServerCPU float64 `json:"server_cpu_s"` // for each request
	// The server's peak anonymous memory during the second tenth of those requests, and during the last.
	EarlyMemory int64 `json:"early_anon_bytes"`
	LateMemory  int64 `json:"late_anon_bytes"`

	// The median time for the ten best hits of a batch of reads, each way read to its end from a socket or a pipe.
	BatchServed  float64 `json:"batch_served_s"`
	BatchCommand float64 `json:"batch_command_s"`
}

// Measure starts a server, loads it and stops it. It fails if any answer differs from the command's.
func Measure(ctx context.Context, setup Setup) (figures Figures, err error) {
	ctx, cancel := context.WithTimeout(ctx, timeLimit)
	defer cancel()
	s, err := startServer(ctx, setup)
	if err != nil {
		return figures, err
	}
	defer func() { err = errors.Join(err, s.stop()) }()
	c, err := s.connect(ctx)
	if err != nil {
		return figures, err
	}

	figures.Requests = cmp.Or(setup.Requests, 1_000_000)
	genes, err := genesThatHit(ctx, setup, c)
	if err == nil {
		err = figures.timeGenes(c, genes)
	}
	if err == nil {
		err = figures.timeBatch(ctx, setup, c)
	}
	if err == nil {
		err = figures.load(ctx, s, genes)
	}
	return figures, err
}

// query runs the command that answers as the server should.
func (s Setup) query(ctx context.Context, file string, out io.Writer) error {
	cmd := exec.CommandContext(ctx, s.Binary, "query", s.Index, "--top", "10", "-f", file)
	cmd.Stdout = out
	if err := cmd.Run(); err != nil {
		return fmt.Errorf("%s: %w", cmd, err)
	}
	return nil
}

// genesThatHit asks for each gene once, which also warms the server.
func genesThatHit(ctx context.Context, setup Setup, c *client) (genes []exchange, err error) {
	fasta, err := os.ReadFile(setup.Genes)
	if err != nil {
		return nil, err
	}
	var want, got bytes.Buffer
	if err := setup.query(ctx, setup.Genes, &want); err != nil {
		return nil, err
	}
	for record := range bytes.SplitSeq(bytes.TrimPrefix(fasta, []byte(">")), []byte("\n>")) {
		var answer bytes.Buffer
		request := newRequest(append([]byte(">"), record...))
		if err := c.ask(request, &answer); err != nil {
			return nil, err
		}
		if _, hits, _ := bytes.Cut(answer.Bytes(), []byte("\n")); len(hits) > 0 {
			got.Write(hits)
			genes = append(genes, exchange{request, crc32.ChecksumIEEE(answer.Bytes())})
		}
	}
	if _, hits, _ := bytes.Cut(want.Bytes(), []byte("\n")); len(hits) == 0 || !bytes.Equal(hits, got.Bytes()) {
		return nil, fmt.Errorf("%s: the server gave %d bytes of hits, and the command %d, which must be the same and not none", setup.Genes, got.Len(), len(hits))
	}
	return genes, nil
}

// timeRounds runs each function in turn, for some rounds, and returns their times in rising order.
func timeRounds(rounds int, runs ...func(round int) error) ([][]float64, error) {
	times := make([][]float64, len(runs))
	for round := range rounds {
		for i, run := range runs {
			start := time.Now()
			if err := run(round); err != nil {
				return nil, err
			}
			times[i] = append(times[i], time.Since(start).Seconds())
		}
	}
	for _, t := range times {
		slices.Sort(t)
	}
	return times, nil
}

func (f *Figures) timeGenes(c *client, genes []exchange) error {
	rounds := min(f.Requests, 5000)
	times, err := timeRounds(rounds, func(i int) error { return c.check(genes[i%len(genes)]) })
	if err == nil {
		f.Median, f.P99 = times[0][rounds/2], times[0][rounds*99/100]
	}
	return err
}

func (f *Figures) timeBatch(ctx context.Context, setup Setup, c *client) error {
	reads, err := os.ReadFile(setup.Reads)
	if err != nil {
		return err
	}
	reads = bytes.Repeat(append(reads, '\n'), max(1, batchBytes/(len(reads)+1)))
	file, err := os.CreateTemp("", "reads*.fa")
	if err != nil {
		return err
	}
	defer os.Remove(file.Name()) //nolint:errcheck // it is a temporary file
	_, err = file.Write(reads)
	if err := errors.Join(err, file.Close()); err != nil {
		return err
	}

	batch := exchange{request: newRequest(reads)}
	times, err := timeRounds(batchRounds, func(int) error {
		sum := crc32.NewIEEE()
		err := setup.query(ctx, file.Name(), sum)
		batch.checksum = sum.Sum32()
		return err
	}, func(int) error { return c.check(batch) })
	if err == nil {
		f.BatchCommand, f.BatchServed = times[0][batchRounds/2], times[1][batchRounds/2]
	}
	return err
}

func (f *Figures) load(ctx context.Context, s *server, genes []exchange) error {
	const sampleEvery = 100 // requests
	var next atomic.Int64
	samples := make([]int64, (f.Requests+sampleEvery-1)/sampleEvery)
	before, err := s.cpu()
	if err != nil {
		return err
	}
	start := time.Now()
	ctx, fail := context.WithCancelCause(ctx)
	defer fail(nil)
	var group sync.WaitGroup
	for range clients {
		group.Go(func() {
			c, err := s.connect(ctx)
			for i := int(next.Add(1) - 1); i < f.Requests && err == nil; i = int(next.Add(1) - 1) {
				if err = c.check(genes[i%len(genes)]); err == nil && i%sampleEvery == 0 {
					samples[i/sampleEvery], err = s.memory()
				}
			}
			if err != nil {
				fail(err)
			}
		})
	}
	if group.Wait(); ctx.Err() != nil {
		return context.Cause(ctx)
	}
	f.PerSecond = float64(f.Requests) / time.Since(start).Seconds()
	after, err := s.cpu()
	f.ServerCPU = (after - before) / float64(f.Requests)
	tenth := len(samples) / 10
	f.EarlyMemory, f.LateMemory = slices.Max(samples[tenth:2*tenth+1]), slices.Max(samples[len(samples)-tenth-1:])
	return err
}
