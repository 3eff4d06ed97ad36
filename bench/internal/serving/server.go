package serving

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"net"
	"net/http"
	"os"
	"os/exec"
	"strings"
	"syscall"
)

// A server logs every request, as it does by default, to nowhere.
type server struct {
	cmd     *exec.Cmd
	address string
}

func startServer(ctx context.Context, setup Setup) (*server, error) {
	cmd := exec.CommandContext(ctx, setup.Binary, "serve", setup.Index, "--listen", "127.0.0.1:0")
	stdout, err := cmd.StdoutPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		return nil, err
	}
	line, err := bufio.NewReader(stdout).ReadString('\n')
	if err != nil {
		return nil, fmt.Errorf("%s printed no address: %w", cmd, errors.Join(err, cmd.Wait()))
	}
	return &server{cmd, strings.TrimPrefix(strings.TrimSpace(line), "http://")}, nil
}

func (s *server) stop() error {
	return errors.Join(s.cmd.Process.Signal(syscall.SIGTERM), s.cmd.Wait())
}

// after returns what follows a marker in one of the server's files under /proc.
func (s *server) after(file, marker string) (string, error) {
	text, err := os.ReadFile(fmt.Sprintf("/proc/%d/%s", s.cmd.Process.Pid, file))
	_, rest, _ := strings.Cut(string(text), marker)
	return rest, err
}

// memory leaves out the mapped index.
func (s *server) memory() (bytes int64, err error) {
	text, err := s.after("status", "RssAnon:")
	if err == nil {
		_, err = fmt.Sscan(text, &bytes)
	}
	return bytes << 10, err
}

// cpu returns the seconds of user and system time so far.
func (s *server) cpu() (float64, error) {
	const firstTime, ticksASecond = 11, 100 // proc_pid_stat(5)
	text, err := s.after("stat", ") ")
	if err != nil {
		return 0, err
	}
	var user, system float64
	_, err = fmt.Sscan(strings.Join(strings.Fields(text)[firstTime:], " "), &user, &system)
	return (user + system) / ticksASecond, err
}

// A client is one connection. It sends ready-made requests, since http.Client would take as much time as the server.
type client struct {
	net.Conn
	in *bufio.Reader
}

// An exchange is a request and the checksum of its right answer.
type exchange struct {
	request  []byte
	checksum uint32
}

func newRequest(queries []byte) []byte {
	return fmt.Appendf(nil, "POST /api/search?top=10 HTTP/1.1\r\nHost: localhost\r\nContent-Length: %d\r\n\r\n%s", len(queries), queries)
}

// connect returns a client that is closed when ctx ends.
func (s *server) connect(ctx context.Context) (*client, error) {
	connection, err := new(net.Dialer).DialContext(ctx, "tcp", s.address)
	if err != nil {
		return nil, err
	}
	context.AfterFunc(ctx, func() { _ = connection.Close() }) // it has no unsent data
	return &client{connection, bufio.NewReaderSize(connection, 64<<10)}, nil
}

func (c *client) ask(request []byte, answer io.Writer) error {
	if _, err := c.Write(request); err != nil {
		return err
	}
	response, err := http.ReadResponse(c.in, nil)
	if err != nil {
		return err
	}
	defer response.Body.Close()
	if response.StatusCode != http.StatusOK {
		return fmt.Errorf("the server answered %s", response.Status)
	}
	// Most answers are small, and io.Copy would allocate 32 KiB for each.
	_, err = io.CopyBuffer(answer, response.Body, make([]byte, min(uint64(response.ContentLength), 32<<10)))
	return err
}

func (c *client) check(e exchange) error {
	sum := crc32.NewIEEE()
	if err := c.ask(e.request, sum); err != nil {
		return err
	}
	if sum.Sum32() != e.checksum {
		return errors.New("an answer differs from the command's")
	}
	return nil
}
