package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/rambo/rambo/bench/internal/process"
	"github.com/rambo/rambo/bench/internal/workload"
)

// text searches passages of real documentation for words, and judges the hits by an exact inverted index.
type text struct {
	Passages int       `json:"passages"`
	Bytes    int64     `json:"bytes"`
	Outcomes []outcome `json:"outcomes"`
}

// wordSets are the sets of queries: single words by the number of passages that hold them, and pairs.
var wordSets = []struct {
	name               string
	least, most, draws int
	pairs              bool
}{
	{"rare", 1, 10, 10_000, false},
	{"middling", 11, 300, 3000, false},
	{"common", 301, math.MaxInt, 1000, false},
	{"pairs", 301, math.MaxInt, 3000, true},
}

func (m *text) measure(l *lab) {
	auto := l.ours("auto", "--alphabet=text")
	sample := writeFile(l.scratch("sample.txt"), []byte("sample"))
	passages := l.passages(parseJSON[info](l.output(l.ctl("plan", "--json", "--alphabet=text", sample))).StopWords)
	var corpus bytes.Buffer
	postings := map[string][]int{}
	for d, words := range passages {
		check(json.NewEncoder(&corpus).Encode(map[string]string{"name": strconv.Itoa(d), "text": strings.Join(words, " ")}))
		for _, word := range slices.Compact(slices.Sorted(slices.Values(words))) {
			postings[word] = append(postings[word], d)
		}
	}
	m.Passages, m.Bytes = len(passages), int64(corpus.Len())
	c := l.listed("text", writeFile(l.scratch("passages.jsonl"), corpus.Bytes()))
	truths := l.askWords(postings)

	tools := []tool{auto, l.ours("rambo", "--alphabet=text", "--layout=rambo", "--cells=2000", "--tables=2", "--rows=200000")}
	if !l.quick {
		tools = append(tools, bleve(l.compile(".", "./blevectl")))
	}
	for _, t := range tools {
		x := l.build(t, c)
		o := outcome{x.cost, map[string]search{}}
		for set, truth := range truths {
			usage := l.fastest(l.query(x, l.scratch(set)))
			o.Searches[set] = search{Score: l.judge(x, truth), Usage: usage}
		}
		m.Outcomes = append(m.Outcomes, o)
	}
}

var plainWord = regexp.MustCompile(`[a-z0-9]+`)

// passages cuts the documentation into runs of 200 words. As in the paper, only letters and digits are kept and stop
// words are dropped beforehand, so that every tool and the judge see the same words.
func (l *lab) passages(stopWords []string) (passages [][]string) {
	var patterns []string
	for _, depth := range []string{"*", "*/*", "*/*/*"} {
		patterns = append(patterns, "/usr/share/doc/linux-doc-6.1/html/_sources/"+depth+".rst.txt")
	}
	patterns = append(patterns, "/usr/share/doc/python3.11/html/_sources/*/*.rst.txt")
	stop := map[string]bool{}
	for _, word := range stopWords {
		stop[word] = true
	}
	for _, path := range packageFiles("linux-doc-6.1 and python3.11-doc", patterns...) {
		words := plainWord.FindAllString(strings.ToLower(string(must(os.ReadFile(path)))), -1)
		for passage := range slices.Chunk(words, 200) {
			if passage = slices.DeleteFunc(passage, func(word string) bool { return stop[word] }); len(passage) > 0 {
				passages = append(passages, passage)
			}
		}
		if l.quick && len(passages) > 3000 {
			break
		}
	}
	return passages
}

// askWords writes each set of queries to a scratch file of its name, and returns their true hits.
func (l *lab) askWords(postings map[string][]int) map[string]*workload.Truth {
	rng, vocabulary, truths := seeded(6), slices.Sorted(maps.Keys(postings)), map[string]*workload.Truth{}
	for _, set := range wordSets {
		pool := slices.DeleteFunc(slices.Clone(vocabulary), func(word string) bool {
			return len(postings[word]) < set.least || len(postings[word]) > set.most
		})
		queries := map[string][]int{}
		for range set.draws {
			query := pool[rng.IntN(len(pool))]
			holders := postings[query]
			if set.pairs {
				second := pool[rng.IntN(len(pool))]
				query, holders = query+" "+second, slices.DeleteFunc(slices.Clone(holders), func(d int) bool {
					_, both := slices.BinarySearch(postings[second], d)
					return !both
				})
			}
			queries[query] = holders
		}
		truth, lines := workload.NewTruth(), []byte{}
		for _, query := range slices.Sorted(maps.Keys(queries)) {
			truth.Ask(query)
			lines = fmt.Appendln(lines, query)
			for _, d := range queries[query] {
				truth.Add([]byte(query), []byte(strconv.Itoa(d)))
			}
		}
		truths[set.name] = truth
		writeFile(l.scratch(set.name), lines)
	}
	return truths
}

func bleve(program string) tool {
	return tool{
		name: "Bleve", program: program, peer: true,
		build: func(c workload.Collection, path, _ string) []process.Command {
			return []process.Command{command(program, "build", path, must(c.Paths())[0])}
		},
		query: func(path, queries, out string) process.Command {
			return process.Command{Args: []string{program, "query", path, queries}, Stdout: out, Env: []string{"GOMAXPROCS=1"}}
		},
		parser: func() workload.Parser { return workload.Table },
	}
}

func (m *text) report(p *page) {
	p.parts["corpus"] = fmt.Sprintf("The corpus has %s passages in %s MB of JSON Lines.\n", count(m.Passages), mb(m.Bytes))
	for _, o := range m.Outcomes {
		columns, cells := "Index|MB|Build, s", []string{o.label(), mb(o.Bytes), num(o.Build.Wall)}
		for _, set := range wordSets {
			s := o.Searches[set.name]
			columns, cells = columns+"|"+set.name+", µs|precision", append(cells, s.micros(), precision(s.Precision))
		}
		p.row("text", columns+"|Missed", append(cells, count(o.missed()))...)
	}
	for _, set := range wordSets {
		p.atLeast("text", "Text: precision for the "+set.name+" set", m.Outcomes[0].Searches[set.name].Precision, 0.99, "")
	}
}
