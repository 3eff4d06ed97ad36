package input

import (
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"pgregory.net/rapid"

	"github.com/rambo/rambo/format"
	"github.com/rambo/rambo/internal/input/charset"
	"github.com/rambo/rambo/internal/input/fault"
	"github.com/rambo/rambo/internal/input/stream"
)

const (
	fasta   = ">a one\nACGTACGTAC\n>b\nGGGGCCCCTT\n"
	fastq   = "@a one\nACGTACGTAC\n+\nIIIIIIIIII\n@b\nGGGGCCCCTT\n+b\nIIIIIIIIII\n"
	protein = "MKVLAAGIVGLLLAQPSFAEETKWDYRNHCLIPQ"

	// fastaBzip2 is fasta, through bzip2. Go has no writer for it.
	fastaBzip2 = "\x42\x5a\x68\x39\x31\x41\x59\x26\x53\x59\xb6\xa3\x6d\x48\x00\x00\x03\xdf\x00\x40\x10\x40\x00\x00" +
		"\x01\x28\x80\x04\x00\x32\x01\xa0\x00\x31\x00\xd0\x00\xd4\xf5\x1b\x42\x7a\x9a\x4c\xd1\x6d\xd0\x40" +
		"\xa6\x45\xec\x5e\xa2\x02\xe0\x4c\x7b\x33\xe2\xee\x48\xa7\x0a\x12\x16\xd4\x6d\xa9\x00"
)

// sameRecords are all the forms of fasta.
var sameRecords = map[string]string{
	"plain":                 fasta,
	"CRLF":                  strings.ReplaceAll(fasta, "\n", "\r\n"),
	"CR":                    strings.ReplaceAll(fasta, "\n", "\r"),
	"CR CR LF":              strings.ReplaceAll(fasta, "\n", "\r\r\n"),
	"byte-order mark":       charset.ByteOrderMark + fasta,
	"marks left by cat":     charset.ByteOrderMark + strings.ReplaceAll(fasta, ">", charset.ByteOrderMark+">"),
	"UTF-16":                utf16(strings.ReplaceAll(fasta, "\n", "\r\n")),
	"UTF-16BE":              encoded(unicode.UTF16(unicode.BigEndian, unicode.UseBOM), fasta),
	"UTF-16LE with no mark": encoded(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), fasta),
	"UTF-16BE with no mark": encoded(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), fasta),
	"UTF-32":                encoded(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), fasta),
	"no final newline":      strings.TrimSpace(fasta),
	"DOS end of file":       fasta + "\x1a",
	"joined mid-line":       ">a\nACGTACGTAC>b\nGGGGCCCCTT",
	"blank lines":           "\n \n" + strings.ReplaceAll(fasta, "\n", "\n\n\t\n"),
	"short lines":           ">a\nA\nCGTAC\nGTAC\n>b\nGGGGCCCCT\nT\n",
	"comments":              "# made today\n;old style\n>a\n;note\nACGTACGTAC\n>b\nGGGGCCCCTT\n",
	"indented":              "  > a\tone\n  ACGTACGTAC \n  >b\n  GGGGCCCCTT\n",
	"pasted":                ">a\n  1 ACGTA CGTAC 10\n>b\n 1\tGGGG\u00a0CC\u200bCC\xa0TT\n",

	"FASTQ":                   fastq,
	"FASTQ CRLF":              strings.ReplaceAll(fastq, "\n", "\r\n"),
	"FASTQ no final newline":  strings.TrimSpace(fastq),
	"FASTQ blank lines":       strings.ReplaceAll(fastq, "\n", " \n\n"),
	"FASTQ wrapped":           "@a\nACGTA\nCGTAC\n+\nIIII\n@III\n+I\n@b\nGGGGCCCCTT\n+\nIIIII\n>IIII\n",
	"FASTQ marks in quality":  "@a\nACGTACGTAC\n+\n@IIIIIIIII\n@b\nGGGGCCCCTT\n+\n>IIIIII123\n",
	"FASTQ comment character": "@a\nACGTACGTAC\n+\n##########\n@b\nGGGGCCCCTT\n+\n;;;;;;;;;;\n",
	"FASTA then FASTQ":        ">a\nACGTACGTAC\n@b\nGGGGCCCCTT\n+\nIIIIIIIIII\n",

	"gzip":                gzipped(fasta),
	"gzip members":        gzipped(fasta[:12]) + gzipped("") + gzipped(fasta[12:]),
	"gzip zero-padded":    gzipped(fasta) + strings.Repeat("\x00", 600),
	"gzip twice":          gzipped(gzipped(fastq)),
	"gzip of UTF-16":      gzipped(utf16(fasta)),
	"bgzip":               bgzipped(fasta[:12]) + bgzipped(fasta[12:]) + bgzipped(""),
	"xz":                  xzipped(fasta),
	"xz streams":          xzipped(fasta[:12]) + xzipped(fasta[12:]),
	"zstd":                zstandard(fasta),
	"zstd frames":         "\x50\x2a\x4d\x18\x01\x00\x00\x00." + zstandard(fasta[:12]) + zstandard(fasta[12:]),
	"bzip2":               fastaBzip2,
	"bzip2 zero-padded":   bzipped(fasta[:12]) + "\x00\x00\x00" + bzipped(fasta[12:]) + strings.Repeat("\x00", 512),
	"bzip2 with one zero": fastaBzip2 + "\x00",
	"xz zero-padded":      xzipped(fasta) + strings.Repeat("\x00", 511),
	"zstd zero-padded":    zstandard(fasta) + strings.Repeat("\x00", 512),
}

func TestEveryFormGivesTheSameRecords(t *testing.T) {
	const want = "a=ACGTACGTAC|b=GGGGCCCCTT"
	for name, content := range sameRecords {
		t.Run(name, func(t *testing.T) {
			readFile(t, Config{}, content).expect(t, "x=ACGTACGTAC GGGGCCCCTT")
			readFile(t, Config{PerRecord: true}, content).expect(t, want)
			readQueries(Config{}, strings.NewReader(content)).expect(t, want)
		})
	}
}

func TestRecords(t *testing.T) {
	readQueries(Config{}, strings.NewReader("\n")).expect(t, "", "x: holds no queries")
	chromosome := randomDNA(1, 5*stream.ChunkSize)
	for _, test := range []struct{ name, content, want string }{
		{"no-break spaces in a header", ">\u00a0a\u00a0one\nAC\n", "a=AC"},
		{"case and U are left to terms", ">a\nacguN\n", "a=acguN"},
		{"gaps are dropped, and stops break windows", ">a\n--AC-G..T*AéC\n", "a=ACGT?A?C"},
		{"a read has no gaps", "@a\nAC.G-\n+\nIIIII\n", "a=AC?G?"},
		{"bare", "ACGTAC\nGTACGT\nAC\n", "x=ACGTACGTACGTAC"},
		{"bare from GenBank", "        1 acgtacgtac gtacgtacgt\n       21 ac\n//\n", "x=acgtacgtacgtacgtacgtac??"},
		{"no name", ">\nAC\n> \nGT\n", "x#1=AC|x#2=GT"},
		{"no letters", ">a\n>b\nAC\n>c", "a=|b=AC|c="},
		{"empty read", "@a\n\n+\n\n@b\nAC\n+\nII\n", "a=|b=AC"},
		{"name in Windows-1252", ">caf\xe9 x\nAC\n", "café=AC"},
		{"name with an escape", ">\x1b[31m=1+1\nAC\n", "\x1b[31m=1+1=AC"},
		{"long description", ">a " + strings.Repeat("x", 3*stream.ChunkSize) + "\nAC\n", "a=AC"},
		{"chromosome on one line", ">a\n" + chromosome, "a=" + chromosome},
		{"long read", "@a\n" + chromosome + "\n+\n" + chromosome + "\n", "a=" + chromosome},
	} {
		t.Run(test.name, func(t *testing.T) {
			readQueries(Config{}, strings.NewReader(test.content)).expect(t, test.want)
		})
	}
}

var badRecords = []struct{ name, content, want string }{
	{"short quality", "@a\nAC\n+\nII\n@b\nACGT\n+\nIII\n@c\nAC\n+\nII\n", "x: line 5: the FASTQ record's lengths disagree: 4 letters but 3 quality"},
	{"long quality", "@a\r\nACGT\r\n+\r\nIIIII\r\n", "x: line 1: the FASTQ record's lengths disagree: 4 letters but 5 quality"},
	{"quality short by a header", "@a\nACGT\n+\nII\n@b\nAC\n+\nII\n", "x: line 6: a FASTQ record should start here"},
	{"cut in the quality", "@a\nACGT\n+\nII", "x: line 1: the FASTQ record's lengths disagree"},
	{"cut in the sequence", fastq + "@c\nAC", "x: line 9: the FASTQ record is cut off"},
	{"no + line", "@a\nACGT\n@b\nAC\n+\nII\n", "x: line 1: the FASTQ record has no + line"},
	{"CRAM", "CRAM\x03\x00", "x: offset 0: unsupported format: a CRAM file"},
	{"GenBank", "LOCUS       X 10 bp DNA\nDEFINITION  A test.\n", "x: line 1: the GenBank record is cut off"},
	{"program", "\x7fELF\x02\x01\x01\x00\x00\x00\x00", "x: offset 5: unsupported format: a binary file"},
	{"prose", "\nThese are the genomes of the study.\n", "x: line 2: unsupported format: not FASTA, FASTQ"},
	{"index of a FASTA file", "chr1\t248956422\t112\t70\t71\n", "not FASTA, FASTQ"},
	{"zeros after a crash", ">a\n" + randomDNA(1, 5000) + "\nAC\x00\x00\x00", "x: line 3: binary data (byte 0x00)"},
	{"bgzip cut between blocks", bgzipped(fasta), "the gzip data is cut off"},
	{"rubbish after gzip", gzipped(fasta) + fasta, "the gzip data is damaged"},
	{"compressed again and again", gzipped(gzipped(gzipped(gzipped(gzipped(fasta))))), "compressed more than 4 times"},
	{"colour codes", "\x1b[32m>a\x1b[0m\nAC\n", "x: line 1: terminal colour codes"},
	{"long name", ">" + strings.Repeat("n", fault.MaxName+1) + "\nAC\n", "x: line 1: the name is longer than the limit of 4.0 KiB"},
}

func TestBadRecords(t *testing.T) {
	for _, test := range badRecords {
		t.Run(test.name, func(t *testing.T) {
			readFile(t, Config{PerRecord: true}, test.content).expectFault(t, test.want)
			readQueries(Config{}, strings.NewReader(test.content)).expectFault(t, test.want)
		})
	}
}

func TestEveryCutOfAnArchiveIsAFault(t *testing.T) {
	for name, whole := range map[string]string{"gzip": gzipped(fasta), "xz": xzipped(fasta), "zstd": zstandard(fasta), "bzip2": fastaBzip2} {
		for length := 10; length < len(whole); length++ {
			want := fmt.Sprintf("x: offset %d: the %s data is cut off", length, name)
			readQueries(Config{}, strings.NewReader(whole[:length])).expectFault(t, want)
		}
		damaged := []byte(whole)
		damaged[len(damaged)/2] ^= 4
		readQueries(Config{}, strings.NewReader(string(damaged))).expectFault(t, "the "+name+" data is")
	}
}

func TestWrongAlphabet(t *testing.T) {
	dna := randomDNA(2, 2000)
	for _, test := range []struct {
		name, content string
		alphabet      format.Alphabet
		want          string
	}{
		{"protein as DNA", ">p\n" + protein, format.DNA, "looks like protein"},
		{"long protein as DNA", ">p\n" + strings.Repeat(protein, 99), format.DNA, "looks like protein"},
		{"bare protein as DNA", protein, format.DNA, "looks like protein"},
		{"DNA as protein", ">d\n" + dna, format.Protein, "looks like DNA"},
		{"protein", ">p\n" + protein + "*", format.Protein, ""},
		{"silk", ">p\n" + strings.Repeat("GAGAGT", 20), format.Protein, ""},
		{"IUPAC codes and masks", ">d\n" + strings.Repeat("RYKMSWBDHVNX", 20), format.DNA, ""},
	} {
		t.Run(test.name, func(t *testing.T) {
			document := readFile(t, Config{Alphabet: test.alphabet}, test.content)
			query := readQueries(Config{Alphabet: test.alphabet}, strings.NewReader(test.content))
			var argument outcome
			AppendClean(nil, []byte(test.content), Config{Alphabet: test.alphabet, Warn: argument.warn})
			if test.want != "" {
				document.expectFault(t, test.want)
			} else if document.err != nil {
				t.Error(document.err)
			}
			for _, o := range []*outcome{query, &argument} {
				if o.err != nil || !strings.Contains(o.warnings, test.want) || test.want == "" && o.warnings != "" {
					t.Errorf("got warnings %q and error %v, want %q", o.warnings, o.err, test.want)
				}
			}
		})
	}
	readFile(t, Config{}, ">d\n"+dna+"\n>odd\n"+protein).expect(t, "x="+dna+" "+protein)
}

func TestAppendClean(t *testing.T) {
	for raw, want := range map[string]string{
		"":                  "\n",
		"ACGT":              "ACGT\n",
		"1 acgt\r\n5 AC-GT": "acgtACGT\n",
		fasta:               "ACGTACGTAC\nGGGGCCCCTT\n",
	} {
		if got := string(AppendClean([]byte("kept"), []byte(raw), Config{})); got != "kept"+want {
			t.Errorf("%q gives %q, want %q", raw, got, want)
		}
	}
}

func TestQueriesDoNotAllocate(t *testing.T) {
	for content, cfg := range map[string]Config{fasta: {}, fastq: {}, "The quick fox\n": {Alphabet: format.Text, StopWords: DefaultStopWords()}} {
		q := must(NewQueries(strings.NewReader(strings.Repeat(content, 30000)), "x", cfg))
		allocations := testing.AllocsPerRun(2, func() {
			for range 10000 {
				if _, _, err := q.Next(); err != nil {
					t.Fatal(err)
				}
			}
		})
		if must(0, q.Close()); allocations > 0 {
			t.Errorf("%v allocations in 10,000 queries like %q", allocations, content)
		}
	}
}

func TestEndlessInputIsRefused(t *testing.T) {
	readQueries(Config{}, io.MultiReader(strings.NewReader(">"), endless('n'))).expectFault(t, "line 1: the name is longer")
	readQueries(Config{Alphabet: format.Text}, endless(' ')).expectFault(t, "line 1: the line is longer than the limit of 64 MiB")
	q := must(NewQueries(io.MultiReader(strings.NewReader("\n>a\n"), endless('A')), "x", Config{}))
	defer q.Close()
	q.limit = 1 << 20
	_, _, err := q.Next()
	(&outcome{err: err}).expectFault(t, "x: line 2: the query is longer than the limit")
}

func TestLayoutDoesNotMatter(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		lineEnd := rapid.SampledFrom([]string{"\n", "\r\n", "\r", " \n\n"}).Draw(t, "line end")
		width := rapid.IntRange(1, 200).Draw(t, "width")
		var content strings.Builder
		wrap := func(text string) {
			for ; text != ""; text = text[min(width, len(text)):] {
				content.WriteString(text[:min(width, len(text))] + lineEnd)
			}
		}
		var want outcome
		for i, length := range rapid.SliceOfN(rapid.IntRange(0, 3000), 1, 9).Draw(t, "lengths") {
			name, sequence := fmt.Sprint("r", i), randomDNA(uint64(i), length)
			want.add(name, []byte(sequence))
			mark := rapid.SampledFrom([]string{">", "@"}).Draw(t, "mark")
			content.WriteString(mark + name + " note" + lineEnd)
			if wrap(sequence); mark == "@" {
				content.WriteString("+" + lineEnd)
				wrap(strings.NewReplacer("A", "@", "C", ">", "G", "+").Replace(sequence))
			}
		}
		for _, r := range []io.Reader{strings.NewReader(content.String()), iotest.OneByteReader(strings.NewReader(content.String()))} {
			if got := readQueries(Config{}, r); got.err != nil || got.String() != want.String() {
				t.Fatalf("got %q, error %v", got.String(), got.err)
			}
		}
	})
}
