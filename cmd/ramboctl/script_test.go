package main

import (
	"bytes"
	"compress/gzip"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"ramboctl": main})
}

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:                 filepath.Join("testdata", "script"),
		RequireExplicitExec: true,
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"fasta":    scriptFasta,
			"status":   scriptStatus,
			"truncate": scriptTruncate,
			"flip":     scriptFlip,
			"gzip":     scriptGzip,
			"files":    scriptFiles,
		},
		Condition: func(condition string) (bool, error) {
			if condition != "root" {
				return false, fmt.Errorf("unknown condition %q", condition)
			}
			return os.Geteuid() == 0, nil
		},
	})
}

// scriptFasta is "fasta [-length N] [-records N] [-family NAME] FILE...". It writes random DNA that depends only on a file's
// base name, so the records of queries/a.fa are prefixes of those of documents/a.fa. They are named a_1, a_2, ...
// In a family, each record has only its first 200 bases to itself, and the rest in common with the family's others.
func scriptFasta(ts *testscript.TestScript, _ bool, args []string) {
	flags := flag.NewFlagSet("fasta", flag.ContinueOnError)
	length := flags.Int("length", 2000, "bases a record")
	records := flags.Int("records", 1, "records a file")
	family := flags.String("family", "", "what seeds the shared bases")
	ts.Check(flags.Parse(args))
	seeded := func(name string) *rand.ChaCha8 {
		var seed [32]byte
		copy(seed[:], name)
		return rand.NewChaCha8(seed)
	}
	for _, path := range flags.Args() {
		stem, _, _ := strings.Cut(filepath.Base(path), ".")
		var data []byte
		for record := range *records {
			name := fmt.Sprintf("%s_%d", stem, record+1)
			random := seeded(name)
			data = fmt.Appendf(data, ">%s\n", name)
			for at := range *length {
				if at == 200 && *family != "" {
					random = seeded(*family)
				}
				data = append(data, "ACGT"[random.Uint64()%4])
			}
			data = append(data, '\n')
		}
		ts.Check(os.MkdirAll(filepath.Dir(ts.MkAbs(path)), 0o777))
		ts.Check(os.WriteFile(ts.MkAbs(path), data, 0o666))
	}
}

// scriptGzip is "gzip FILE". It writes FILE.gz.
func scriptGzip(ts *testscript.TestScript, _ bool, args []string) {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, err := w.Write([]byte(ts.ReadFile(args[0])))
	ts.Check(err)
	ts.Check(w.Close())
	ts.Check(os.WriteFile(ts.MkAbs(args[0]+".gz"), packed.Bytes(), 0o666))
}

// scriptFiles is "files FOLDER". It prints the names in the folder, hidden ones too.
func scriptFiles(ts *testscript.TestScript, _ bool, args []string) {
	out := ts.Stdout() // even with nothing to print, the last command's output must go
	entries, err := os.ReadDir(ts.MkAbs(args[0]))
	ts.Check(err)
	for _, entry := range entries {
		fmt.Fprintln(out, entry.Name())
	}
}

// scriptStatus is "status N PROGRAM ARG...": exec, for a program that must exit with status N.
func scriptStatus(ts *testscript.TestScript, _ bool, args []string) {
	if err := ts.Exec(args[1], args[2:]...); err == nil || err.Error() != "exit status "+args[0] {
		ts.Fatalf("got %v, want exit status %s", err, args[0])
	}
}

// scriptTruncate is "truncate FILE OFFSET".
func scriptTruncate(ts *testscript.TestScript, _ bool, args []string) {
	data, offset := readToOffset(ts, args)
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), data[:offset], 0o666))
}

// scriptFlip is "flip FILE OFFSET". It inverts bit 1 of that byte.
func scriptFlip(ts *testscript.TestScript, _ bool, args []string) {
	data, offset := readToOffset(ts, args)
	data[offset] ^= 2
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), data, 0o666))
}

// readToOffset reads the arguments FILE OFFSET. A negative offset counts from the file's end.
func readToOffset(ts *testscript.TestScript, args []string) ([]byte, int) {
	data := []byte(ts.ReadFile(args[0]))
	offset, err := strconv.Atoi(args[1])
	ts.Check(err)
	if offset < 0 {
		offset += len(data)
	}
	return data, offset
}
