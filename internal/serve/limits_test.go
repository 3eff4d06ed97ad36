package serve

import (
	"bufio"
	"compress/gzip"
	"fmt"
	"io"
	"net"
	"net/http"
	"strings"
	"testing"
	"time"
)

func gzipped(t *testing.T, text string) string {
	t.Helper()
	var packed strings.Builder
	w := gzip.NewWriter(&packed)
	_, err := io.WriteString(w, text)
	must(t, err)
	must(t, w.Close())
	return packed.String()
}

func statusOf(t *testing.T, connection net.Conn) int {
	t.Helper()
	response, err := http.ReadResponse(bufio.NewReader(connection), nil)
	must(t, err)
	return response.StatusCode
}

func post(version string, length int) string {
	return fmt.Sprintf("POST /api/search HTTP/%s\r\nHost: localhost\r\nContent-Length: %d\r\n\r\n", version, length)
}

func TestBodyLimit(t *testing.T) {
	t.Parallel()
	const limit, search = 100_000, "POST /api/search"
	f := start(t, Config{MaxBody: limit})
	fits := strings.Repeat("A", limit)
	f.ask(search, fits).want(t, 200, "query")
	f.ask(search, gzipped(t, fits)).want(t, 200, "query")
	f.ask(search, gzipped(t, fits+"A")).want(t, 413, "once decompressed")
	f.ask(search, gzipped(t, gzipped(t, fits+"A"))).want(t, 413, "once decompressed")

	const kind = "multipart/form-data; boundary=b"
	file := "--b\r\nContent-Disposition: form-data; name=file; filename=a.fa\r\n\r\n" + gzipped(t, fits) + "\r\n"
	f.ask(search, file+"--b--", "Content-Type", kind).want(t, 200, "query")
	f.ask(search, file+file+"--b--", "Content-Type", kind).want(t, 413, "once decompressed")
	f.ask(search, file, "Content-Type", kind).want(t, 400, "cut off")

	if status := statusOf(t, f.dial(post("1.1", limit+1))); status != 413 {
		t.Errorf("a promise of too much got %d", status)
	}
	if status := statusOf(t, f.dial(post("1.1", len(flood))+flood)); status != 413 {
		t.Errorf("a client that sends all before it reads got %d", status)
	}
	chunked := fmt.Sprintf("POST /api/search HTTP/1.1\r\nHost: localhost\r\nTransfer-Encoding: chunked\r\n\r\n%x\r\n%sA\r\n0\r\n\r\n", limit+1, fits)
	if status := statusOf(t, f.dial(chunked)); status != 413 {
		t.Errorf("too much in chunks got %d", status)
	}
	eventually(t, "all memory is given back", func() bool { return f.bodies.TryAcquire(heldBodies * largestChunk) })

	// The budget is now spent.
	f.ask(search, fits).want(t, 429, "large requests")
	f.ask(search, own(3)).want(t, 200, name(3))
}

func TestABodyThatBreaksOffIsNotSearched(t *testing.T) {
	t.Parallel()
	connection := start(t, Config{}).dial(post("1.1", 1000) + shared)
	must(t, connection.(*net.TCPConn).CloseWrite())
	if status := statusOf(t, connection); status != 400 {
		t.Errorf("got %d", status)
	}
}

func TestSearchLimit(t *testing.T) {
	t.Parallel()
	f := start(t, Config{MaxSearches: 1})
	slot, _, err := f.slots.take(nil)
	must(t, err)
	got := f.ask("POST /api/search", shared)
	if got.want(t, 429, "try again"); got.Header.Get("Retry-After") == "" {
		t.Error("there is no Retry-After")
	}
	f.ask("GET /healthz", "").want(t, 200, "ok")
	f.slots.give(slot)
	f.ask("POST /api/search", shared).want(t, 200, name(0))
}

func TestSlowClientsBlockNobody(t *testing.T) {
	t.Parallel()
	f := start(t, Config{MaxSearches: 1})
	f.dial(post("1.1", 1000) + shared)
	f.ask("POST /api/search", shared).want(t, 200, name(0))

	stalled := f.stall()
	eventually(t, "a search gets in", func() bool { return f.ask("POST /api/search", shared).StatusCode == http.StatusOK })
	eventually(t, "the stalled search has made way", func() bool { return strings.Contains(f.logged(), `"request cut off" route=/api/search status=429`) })
	if _, err := io.Copy(io.Discard, stalled.Body); err == nil {
		t.Error("the stalled answer passed for a whole one")
	}
}

func TestAClientThatLeavesEndsItsSearch(t *testing.T) {
	t.Parallel()
	f := start(t, Config{Timeout: time.Hour, Threads: 1})
	// This one would write nothing for seconds, so only its context can end it.
	long := strings.Repeat(">q\n"+dna(99, 10_000)+"\n", 6000)
	connection := f.dial(strings.Replace(post("1.1", len(long)), "search", "search?format=documents&threshold=0", 1) + long)
	eventually(t, "the search runs", func() bool { return f.slots.running() == 1 })
	must(t, connection.Close())
	eventually(t, "the search ends", func() bool { return strings.Contains(f.logged(), "route=/api/search") })
	if log := f.logged(); !strings.Contains(log, "status=499") || strings.Contains(log, "queries=6000") {
		t.Errorf("the log is %s", log)
	}
}

func TestTimeLimit(t *testing.T) {
	t.Parallel()
	start(t, Config{Timeout: time.Nanosecond}).ask("POST /api/search", shared).want(t, 503, "limit of 1ns")

	f := start(t, Config{Timeout: 3 * time.Second})
	f.dial(post("1.1", len(flood)) + flood)
	eventually(t, "a blocked search runs out of time", func() bool { return strings.Contains(f.logged(), "status=503") })
}

func TestAFailureInMidStreamIsNotAnEnd(t *testing.T) {
	t.Parallel()
	f := start(t, Config{})
	body := flood[:len(flood)/10] + ">bad\nAC\x00GT\n"
	for _, version := range []string{"1.1", "1.0"} {
		response, err := http.ReadResponse(bufio.NewReader(f.dial(post(version, len(body))+body)), nil)
		must(t, err)
		if n, err := io.Copy(io.Discard, response.Body); response.StatusCode != http.StatusOK || err == nil {
			t.Errorf("HTTP/%s: got %s, %d bytes and %v", version, response.Status, n, err)
		}
	}
}

func TestStoppingLetsSearchesFinish(t *testing.T) {
	t.Parallel()
	f := start(t, Config{})
	running := f.stall()
	f.stop()
	eventually(t, "new requests are refused", func() bool { return f.ask("GET /healthz", "").StatusCode == 0 })
	text, err := io.ReadAll(running.Body)
	if lines := strings.Count(string(text), "\n"); err != nil || lines != 1+20*strings.Count(flood, ">") {
		t.Errorf("got %d lines and %v", lines, err)
	}
	<-f.stopped
}
