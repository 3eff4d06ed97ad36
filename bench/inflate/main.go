// Inflate decompresses gzip files with the library that ramboctl uses, and discards the result.
package main

import (
	"bufio"
	"flag"
	"io"
	"log"
	"os"
	"sync"

	"github.com/klauspost/compress/gzip"
)

func main() {
	threads := flag.Int("j", 1, "threads to use")
	flag.Parse()
	paths := make(chan string)
	var workers sync.WaitGroup
	for range *threads {
		workers.Go(func() {
			for path := range paths {
				if err := inflate(path); err != nil {
					log.Fatalf("%s: %v", path, err)
				}
			}
		})
	}
	for _, path := range flag.Args() {
		paths <- path
	}
	close(paths)
	workers.Wait()
}

func inflate(path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	plain, err := gzip.NewReader(bufio.NewReaderSize(file, 1<<16))
	if err == nil {
		_, err = io.Copy(io.Discard, plain)
	}
	return err
}
