package serve

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"log/slog"
	"math/rand/v2"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/rambo/rambo/engine"
)

// patience bounds a wait that ends at once unless the server is wrong.
const patience = time.Minute

func dna(seed, length int) string {
	random := rand.New(rand.NewPCG(uint64(seed), 0))
	letters := make([]byte, length)
	for i := range letters {
		letters[i] = "ACGT"[random.IntN(4)]
	}
	return string(letters)
}

// shared is in every document, and own(i) in document i alone.
var shared = dna(-1, 100)

func own(i int) string { return dna(i, 1000) }

func name(i int) string { return fmt.Sprintf("d%03d", i) }

// flood has an answer of tens of megabytes, which no socket's buffer holds.
var flood = strings.Repeat(">"+strings.Repeat("q", 200)+"\n"+shared+"\n", 10_000)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func writeFile(t *testing.T, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	must(t, os.WriteFile(path, []byte(content), 0o666))
	return path
}

func inputsOf(t *testing.T, from, to int) engine.Inputs {
	t.Helper()
	var records strings.Builder
	for i := from; i < to; i++ {
		fmt.Fprintf(&records, ">%s\n%s\n", name(i), shared+own(i))
	}
	return engine.Inputs{Paths: []string{writeFile(t, "documents.fa", records.String())}, PerRecord: true}
}

func buildIndex(t *testing.T, from, to int) string {
	t.Helper()
	return buildAs(t, from, to, engine.ExactAlways)
}

func buildAs(t *testing.T, from, to int, exact engine.Exactness) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "x.rambo")
	must(t, engine.Build(t.Context(), path, inputsOf(t, from, to), engine.Options{Exact: exact}))
	return path
}

// A fixture is a server on loopback. Unless told otherwise it has 20 documents.
type fixture struct {
	*Server
	t       *testing.T
	address string
	client  *http.Client
	stop    context.CancelFunc
	stopped chan struct{}

	mutex sync.Mutex
	log   bytes.Buffer
}

func start(t *testing.T, config Config) *fixture {
	t.Helper()
	f := &fixture{t: t, stopped: make(chan struct{}), client: &http.Client{Transport: new(http.Transport), Timeout: patience}}
	if config.Log = slog.New(slog.NewTextHandler(f, nil)); config.Indexes == nil {
		config.Indexes = []string{buildIndex(t, 0, 20)}
	}
	var err error
	f.Server, err = Open(config)
	must(t, err)
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	f.address = listener.Addr().String()
	ctx, stop := context.WithCancel(t.Context())
	f.stop = stop
	go func() {
		defer close(f.stopped)
		if err := f.Serve(ctx, listener); err != nil {
			t.Error(err)
		}
	}()
	t.Cleanup(func() {
		f.client.CloseIdleConnections()
		<-f.stopped
		f.Close()
	})
	return f
}

func (f *fixture) Write(p []byte) (int, error) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	return f.log.Write(p)
}

func (f *fixture) logged() string {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	return f.log.String()
}

// open sends a request such as "GET /healthz", with headers as names and values in turn.
func (f *fixture) open(line string, body io.Reader, headers ...string) (*http.Response, error) {
	method, path, _ := strings.Cut(line, " ")
	request, err := http.NewRequest(method, "http://"+f.address+path, body)
	if err != nil {
		return nil, err
	}
	for i := 0; i < len(headers); i += 2 {
		if request.Header.Set(headers[i], headers[i+1]); headers[i] == "Host" {
			request.Host = headers[i+1]
		}
	}
	return f.client.Do(request)
}

type reply struct {
	*http.Response
	text string
}

// ask may be called from any goroutine. A request that fails has the status 0.
func (f *fixture) ask(line, body string, headers ...string) reply {
	response, err := f.open(line, strings.NewReader(body), headers...)
	if err != nil {
		return reply{new(http.Response), err.Error()}
	}
	defer response.Body.Close()
	text, err := io.ReadAll(response.Body)
	if err != nil {
		return reply{new(http.Response), err.Error()}
	}
	return reply{response, string(text)}
}

func (r reply) want(t *testing.T, status int, part string) {
	t.Helper()
	if r.StatusCode != status || !strings.Contains(r.text, part) {
		t.Errorf("got %d %.300q, want %d with %q", r.StatusCode, r.text, status, part)
	}
}

// stall starts a search whose answer is not read.
func (f *fixture) stall() *http.Response {
	f.t.Helper()
	response, err := f.open("POST /api/search", strings.NewReader(flood))
	must(f.t, err)
	f.t.Cleanup(func() { _ = response.Body.Close() })
	if response.StatusCode != http.StatusOK {
		f.t.Fatalf("the search got %s", response.Status)
	}
	return response
}

// dial sends raw bytes.
func (f *fixture) dial(request string) net.Conn {
	f.t.Helper()
	connection, err := net.Dial("tcp", f.address)
	must(f.t, err)
	f.t.Cleanup(func() { _ = connection.Close() })
	must(f.t, connection.SetDeadline(time.Now().Add(patience)))
	_, err = io.WriteString(connection, request)
	must(f.t, err)
	return connection
}

func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(patience); !holds(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting until %s", what)
		}
	}
}
