package main

// The paper's archive. Its COBS index of 2,000 samples takes 21 GB at 13.4 bits a k-mer (three hashes, a rate of
// 0.008), which puts a sample at 6.3 million k-mers or fewer.
const (
	archiveSamples = 447_833
	archiveTerms   = archiveSamples * 6.3e6
)

// reportArchive scales the measurements up to the paper's archive.
func (r *results) reportArchive(p *page) {
	for _, needed := range []string{"strains", "many", "tenfold", "cold"} {
		if _, ok := r.Runs[needed]; !ok {
			return
		}
	}
	// Lengths are log-normal with sigma 0.5, so their mean is exp(1/8) times their median.
	terms := func(name string) float64 { return 1.133 * float64(references[name].Docs*references[name].Length) }
	size := func(m comparison) string {
		return num(float64(m.Outcomes[0].Bytes)/terms(m.Workload)*archiveTerms/1e12) + " TB"
	}
	batch := r.Cold.Advice["batch"]
	rows := float64(r.Many.Stats.Rows) / float64(r.Many.Stats.Queries)
	for _, row := range [][]string{
		{"Size, unrelated samples", size(r.Many), "bytes a k-mer on many"},
		{"Size, related samples", size(r.Strains), "bytes a k-mer on strains"},
		{"Build", num(r.Tenfold.Costs[1].Build.CPU/(10*terms("genomes"))*archiveTerms/3600) + " core-hours", "CPU time a k-mer on genomes with ten times the documents"},
		{"A cold read", num(1e3*rows*batch.Usage.Wall/float64(batch.Stats.Pages)) + " ms", "rows a read on many, each a page, at the cold time a page"},
	} {
		p.row("archive", "Quantity|Estimate|Scaled from", row...)
	}
}
