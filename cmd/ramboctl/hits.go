package main

import (
	"fmt"
	"strconv"
	"sync/atomic"

	"github.com/dustin/go-humanize"
	"github.com/dustin/go-humanize/english"

	"github.com/rambo/rambo/engine"
)

// A hitPrinter turns results into lines, and warns of the queries whose results mislead. It is safe for concurrent use.
type hitPrinter struct {
	console console
	json    bool
	noTerms string // why a query can have none
	swamped atomic.Int64
}

func newHitPrinter(index *engine.Index, json bool) *hitPrinter {
	p := &hitPrinter{json: json, noTerms: fmt.Sprintf("it has no run of %d valid letters", index.K())}
	if index.Alphabet() == engine.Text {
		p.noTerms = "it has no words but stop words"
	}
	return p
}

func (p *hitPrinter) header() string {
	if p.json {
		return ""
	}
	return "query\tdocument\tmatched\ttotal\tchance\n"
}

// append is an engine.Printer. Hits can outnumber queries by hundreds, so what lines share is formatted once.
func (p *hitPrinter) append(dst, name []byte, result *engine.Result) []byte {
	// Beyond this many chance hits for each query, they rival a true one.
	const swamping = 0.5
	switch {
	case result.Total == 0:
		p.console.warn(fmt.Sprintf("query %s has no terms, and was not searched for: %s", name, p.noTerms))
	case result.Chance >= swamping && p.swamped.Add(1) == 1:
		p.console.warn(fmt.Sprintf("the threshold is too low for query %s, which has %s: expect about %s hits by chance alone",
			name, english.Plural(result.Total, "term", ""), humanize.FtoaWithDigits(result.Chance, 1)))
	}

	var head, tail []byte // of the line before, in dst or in what dst was before it grew
	for i := range result.Hits {
		hit := &result.Hits[i]
		start := len(dst)
		if i > 0 {
			dst = append(dst, head...)
		} else {
			dst = p.appendHead(dst, name)
			head = dst[start:]
		}
		if p.json {
			dst = appendJSON(dst, hit.Document)
		} else {
			dst = appendName(dst, hit.Document)
		}
		if start = len(dst); i > 0 && hit.Matched == result.Hits[i-1].Matched {
			dst = append(dst, tail...)
		} else {
			dst = p.appendTail(dst, hit, result.Total)
			tail = dst[start:]
		}
	}
	return dst
}

func (p *hitPrinter) appendHead(dst, name []byte) []byte {
	if p.json {
		return append(appendJSON(append(dst, `{"query":`...), name), `,"document":`...)
	}
	return append(appendName(dst, name), '\t')
}

func (p *hitPrinter) appendTail(dst []byte, hit *engine.Hit, total int) []byte {
	parts := [...]string{"\t", "\t", "\t", "\n"}
	if p.json {
		parts = [...]string{`,"matched":`, `,"total":`, `,"chance":`, "}\n"}
	}
	dst = strconv.AppendInt(append(dst, parts[0]...), int64(hit.Matched), 10)
	dst = strconv.AppendInt(append(dst, parts[1]...), int64(total), 10)
	chance := hit.Chance
	if chance < 1e-300 { // awk and spreadsheets take the very smallest floats for text
		chance = 0
	}
	return append(strconv.AppendFloat(append(dst, parts[2]...), chance, 'g', 2, 64), parts[3]...)
}

// close sums up the warnings that were held back.
func (p *hitPrinter) close() {
	if others := int(p.swamped.Load()) - 1; others > 0 {
		p.console.warn(fmt.Sprintf("the threshold is too low for %s too: see the chance column", english.Plural(others, "other query", "other queries")))
	}
}
