package main

// rowLimit is the time that this machine takes to read a random cache line of 512 MB, in nanoseconds.
type rowLimit struct {
	HugePages  float64 `json:"huge_pages_ns"`
	SmallPages float64 `json:"small_pages_ns"`
}

func (m *rowLimit) measure(l *lab) {
	*m = parseJSON[rowLimit](l.output(command(l.compile(".", "./randomrows"))))
}

func (m *rowLimit) report(p *page) {
	p.row("limit", "A random 64-byte row|Huge pages|Small pages", "ns", num(m.HugePages), num(m.SmallPages))
}
