package input

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"

	"github.com/rambo/rambo/internal/input/charset"
	"github.com/rambo/rambo/internal/input/fault"
)

func TestNames(t *testing.T) {
	for _, test := range []struct{ paths, want string }{
		{"a.fa b.FASTA.GZ c.v1.2.fna.xz d.ctx.bz2 e.unknown f .fa", ".fa a b c.v1.2 d e.unknown f"},
		{"a/contigs.fa b/contigs.fa c/other.fa", "a/contigs b/contigs other"},
		{"a/out/x.fa b/out/x.fa c/x.fa", "a/out/x b/out/x c/x"},
		{"x.fa x.fq x.fa.gz", "x.fa x.fa.gz x.fq"},
		{"a/x.fa a/x.fq b/x.fa b/x.fq", "a/x.fa a/x.fq b/x.fa b/x.fq"},
	} {
		t.Run(test.want, func(t *testing.T) {
			paths := strings.Fields(test.paths)
			enter(t, filesOf(test.paths, ""))
			for range 2 {
				readDocuments(t, Config{}, paths).expect(t, strings.ReplaceAll(test.want, " ", "=|")+"=")
				slices.Reverse(paths)
			}
		})
	}
}

func TestRecordNames(t *testing.T) {
	enter(t, files{"a.fa": ">c1\nAA\n>only\nCC\n>r\nGG\n>r\nTT\n>r#2\nAC\n", "b.fa": ">c1\nAG\n", "none.fa": ""})
	for _, threads := range []int{1, 3} {
		readDocuments(t, Config{PerRecord: true, Threads: threads}, []string{"b.fa", "none.fa", "a.fa"}).
			expect(t, "a/c1=AA|b/c1=AG|only=CC|r=GG|r#2=AC|r#3=TT", `numbered, as in "r#3"`, "none.fa holds no documents")
	}
}

func TestFolders(t *testing.T) {
	contents := files{
		"d/a.fa": ">a\nAC\n", "d/sub/b.dat": gzipped(">b\nGT\n"), "d/empty.fa": "",
		"d/a.fa.fai": "a\t2\t3\t2\t3\n", "d/README": "> Quoted\n", "d/.DS_Store": "\x00\x00\x00\x01Bud1", "d/notes.txt": "Some notes.\n",
	}
	for i := range 7 {
		contents[fmt.Sprintf("d/%d.png", i)] = "\x89PNG\x00\x00"
	}
	enter(t, contents)
	readDocuments(t, Config{}, []string{"d", "./d/a.fa"}).expect(t, "a=AC|b.dat=GT|empty=",
		"passed over d/a.fa.fai", "d/README", "d/.DS_Store", "d/notes.txt", "d/0.png and 6 more .png files", "a.fa is given more than once")
	readDocuments(t, textConfig, []string{"d"}).expect(t, "README=quoted|a=ac|b.dat=b gt|empty=|notes=notes", ".fai", ".DS_Store", ".png")

	enter(t, files{"reads/a.cram": "CRAM\x03", "bare/README": ""})
	readDocuments(t, Config{}, []string{"reads"}).expectFault(t, "a CRAM file")
	readDocuments(t, Config{}, []string{"bare"}).expectFault(t, "bare: the folder holds no dna documents")
	readDocuments(t, Config{}, []string{"missing.fa"}).expectFault(t, "missing.fa: ")
}

func TestLinksInFolders(t *testing.T) {
	enter(t, files{"d/a.fa": "AC", "elsewhere/b.fa": "GT"})
	for link, target := range map[string]string{"d/loop": ".", "d/more": "../elsewhere", "d/gone.fa": "nowhere"} {
		if err := os.Symlink(target, link); err != nil {
			t.Skip(err)
		}
	}
	readDocuments(t, Config{}, []string{"d"}).expectFault(t, "gone.fa: ")
	readDocuments(t, Config{SkipBad: true}, []string{"d"}).expect(t, "a=AC|b=GT", "passed over d/loop", "skipped d/gone.fa")
}

const list = "pair é\tr 1.fq\tsub/r2.fq\nsub/é,x.fa\n"

var sameLists = map[string]string{
	"plain":                list,
	"untidy":               "\n# samples\n pair é \t r 1.fq\t\tsub/r2.fq \n\t\t\n./sub/é,x.fa",
	"from the working one": "pair é\tlists/r 1.fq\tlists/sub/r2.fq\nlists/sub/é,x.fa\n",
	"decomposed accents":   strings.ReplaceAll(list, "/é", "/e\u0301"),
	"backslashes":          strings.ReplaceAll(list, "/", `\`),
	"Unicode text":         utf16("Sample\tRead 1\tRead 2\r\npair é\tr 1.fq\tsub/r2.fq\r\n\"sub/é,x.fa\"\t\t\r\n"),
	"old Mac text":         strings.ReplaceAll(list, "\n", "\r"),
	"CSV":                  charset.ByteOrderMark + "sample,fastq_1,fastq_2\npair é,r 1.fq,sub/r2.fq\n\"sub/é,x.fa\",,\n,,\n",
	"CSV with semicolons":  "sep=;\n\"pair é\";\"r 1.fq\";\"sub/r2.fq\"\n;sub/é,x.fa;\n",
	"columns by title":     "R1,Sample ID,Mate\nr 1.fq,pair é,sub/r2.fq\n\"sub/é,x.fa\"\n",
	"gzip":                 gzipped(list),
}

func enterWithList(t *testing.T, content string) string {
	enter(t, files{"lists/list": content, "lists/r 1.fq": "AA", "lists/sub/r2.fq": "CC", "lists/sub/é,x.fa": "GG"})
	return filepath.Join("lists", "list")
}

func TestLists(t *testing.T) {
	for name, content := range sameLists {
		t.Run(name, func(t *testing.T) {
			readDocuments(t, Config{}, nil, enterWithList(t, content)).expect(t, "pair é=AA CC|é,x=GG")
		})
	}
	readDocuments(t, Config{}, nil, enterWithList(t, "all\tsub\nr 1\tsub/r2.fq\nr 1.fq")).expect(t, "all=CC GG|lists/r 1=AA|r 1=CC")
	readDocuments(t, Config{}, nil, enterWithList(t, "Notes\tpath\tname\nfresh\tr 1.fq\ta\n")).expect(t, "a=AA", `columns ["Notes"]`)
	readDocuments(t, Config{}, nil, enterWithList(t, "\n")).expect(t, "", "is empty")
	readDocuments(t, Config{SkipBad: true}, nil, enterWithList(t, "a\tr 1.fq\tgone\nsub/r2.fq")).expect(t, "r2=CC", "line 1: gone: ")
}

func TestSampleSheets(t *testing.T) {
	const cyrillic = "sample;path\r\nОбразец;r 1.fq\r\n"
	read := func(cfg Config, content string) *outcome {
		return readDocuments(t, cfg, nil, enterWithList(t, content))
	}
	read(Config{}, "Genome files,\nMarch,\n,\nsample,path\na,r 1.fq\n").expect(t, "a=AA")
	read(Config{}, "sample,fastq\na,r 1.fq\nb,r 1.fq\na,sub/r2.fq\n").expect(t, "a=AA CC|b=AA", `joined into one document, as for "a"`)
	read(Config{}, "sample,R1,R2\na,r 1.fq,NA\nb,sub/r2.fq,-\nc,#N/A,r 1.fq\n").expect(t, "a=AA|b=CC|c=AA")
	read(Config{}, "sample;R1;Reference\na;r 1.fq;sub/é,x.fa\n").expect(t, "a=AA", `the column "Reference"`)
	read(Config{}, "sample;R1;genome\na;r 1.fq;sub/é,x.fa\nb;sub/r2.fq;sub/é,x.fa\n").expect(t, "a=AA|b=CC", `the column "genome"`)
	read(Config{}, "Probe;Datei\na;r 1.fq\n").expect(t, "a=AA", "taken for the titles")
	read(Config{}, windows1252("sample,path\nKöln,r 1.fq\n")).expect(t, "Köln=AA", "Windows-1252")
	read(Config{}, encoded(charmap.Windows1251, cyrillic)).expectFault(t, "line 2: the encoding is neither Unicode nor Windows-1252; name its code page with --list-encoding")
	read(Config{ListEncoding: "windows-1251"}, encoded(charmap.Windows1251, cyrillic)).expect(t, "Образец=AA")
}

func TestBadLists(t *testing.T) {
	for content, want := range map[string]string{
		"r 1.fq\n\ngone.fa\n":         "list: line 3: gone.fa: ",
		"a sub/r2.fq\n":               "separated by tabs",
		"a\tr 1.fq\na\tsub/r2.fq\n":   `list: line 2: the name "a" is used twice`,
		"r 1.fq\tsub/r2.fq\n":         "put a name before it",
		fasta:                         "list: line 1: this is FASTA, not a list",
		fastq:                         "list: line 1: this is FASTQ, not a list",
		"name\tpath\na\t\n":           "list: line 2: a: ",
		"R1\tR2\nr 1.fq\tsub/r2.fq\n": "list: line 2: the first of several fields is the document's name",
		"PK\x03\x04":                  "a zip archive or an office document",
		strings.Repeat("n", fault.MaxName+1) + "\tsub": "list: line 1: the name is longer",
	} {
		readDocuments(t, Config{}, nil, enterWithList(t, content)).expectFault(t, want)
	}
}
