package input

import (
	"strings"
	"testing"
)

// sameProbes are all the forms of one table.
var sameProbes = map[string]string{
	"CSV":              "name,sequence\na,ACGTACGTAC\nb,GGGGCCCCTT\n",
	"TSV with no head": "a\tACGTACGTAC\nb\tGGGGCCCCTT",
	"spaces":           "a  ACGTACGTAC\nb  GGGGCCCCTT\n",
	"sequence first":   "Probe sequence;Tm;Probe name\r\nACGTACGTAC;59,5;a\r\nGGGGCCCCTT;61;b\r\n",
	"titles above":     "Probes of March,,\n,,\nNo.,Oligo ID,Sequence\n1,a,ACGTACGTAC\n,,\n2,b,GGGGCCCCTT\n",
	"quoted":           "\"name\",\"seq\",\"note\"\n\"a\",\"ACGTACGTAC\",\"two\nlines, and \"\"more\"\"\"\n\"b\",\"GGGGCCCCTT\",NA\n",
	"as ordered":       "sep=;\nname;sequence\na;5'-ACG TAC GTA C-3'\nb;5′-GGG GCC CCT T-3′\n",
	"joined by cat":    "name,sequence\na,ACGTACGTAC\nname,sequence\nb,GGGGCCCCTT\n",
	"Unicode text":     utf16("name\tsequence\r\na\tACGTACGTAC\r\nb\tGGGGCCCCTT\r\n"),
}

func TestQueryTables(t *testing.T) {
	for name, content := range sameProbes {
		t.Run(name, func(t *testing.T) { readQueries(Config{}, strings.NewReader(content)).expect(t, twoRecords) })
	}
	read := func(content string) *outcome { return readQueries(Config{}, strings.NewReader(content)) }
	read("gene,forward,reverse\ng,ACGTACGTAC,GGGGCCCCTT\n").expect(t, "g/forward=ACGTACGTAC|g/reverse=GGGGCCCCTT")
	read("sequence\nACGTACGTAC\nGGGGCCCCTT\n").expect(t, "x#1=ACGTACGTAC|x#2=GGGGCCCCTT")
	read("name,seq\na,ACGTACGTAC\nlost,NA\n").expect(t, "a=ACGTACGTAC", "x: line 3: passed over this row")
	read("name,seq\na,ACGTACGTAC\nb,GGGGCCCCTT\nc,see the paper\n").expectFault(t, `x: line 4: "see the paper" in column 2 is not a sequence`)
	read("name,length\na,10\nb,20\n").expectFault(t, "a table with no column of sequences")
}

func TestQueriesOneALine(t *testing.T) {
	a, b, c := randomDNA(1, 60), randomDNA(2, 60), randomDNA(3, 45)
	read := func(bare Bare, lines ...string) *outcome {
		return readQueries(Config{Bare: bare}, strings.NewReader(strings.Join(lines, "\n")))
	}
	read("", c, a, c).expect(t, "x#1="+c+"|x#2="+a+"|x#3="+c)
	read("", c, c).expect(t, "x#1="+c+"|x#2="+c)
	read("", a, b, c).expect(t, "x="+a+b+c)
	read("", a, b).expect(t, "x="+a+b, "give --bare lines")
	read(BareLines, a, b).expect(t, "x#1="+a+"|x#2="+b)
	read(BareWrapped, c, c).expect(t, "x="+c+c)
}
