package serve

// A server on loopback can still be reached by any web page that its user opens: directly, which shows in Origin,
// or through a name that the page's owner points at 127.0.0.1, which shows in Host.

import (
	"crypto/sha256"
	"crypto/subtle"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"slices"
	"strings"
)

// A guard decides who is answered.
type guard struct {
	loopback bool
	hosts    []string
	token    *[sha256.Size]byte // its hash, so that comparing takes the same time whatever the lengths
}

func newGuard(config Config, listening net.Addr) *guard {
	g := &guard{loopback: IsLoopback(listening)}
	for _, host := range config.Hosts {
		g.hosts = append(g.hosts, hostName(host))
	}
	if config.Token != "" {
		g.token = new(sha256.Sum256([]byte(config.Token)))
	}
	return g
}

// IsLoopback reports whether only this machine can reach an address.
func IsLoopback(address net.Addr) bool { return isLocal(hostName(address.String())) }

// hostName drops the port.
func hostName(host string) string { return strings.ToLower((&url.URL{Host: host}).Hostname()) }

func isLocal(name string) bool {
	if name == "localhost" {
		return true
	}
	address, err := netip.ParseAddr(name)
	return err == nil && address.IsLoopback()
}

func (g *guard) admit(e *exchange, public bool) error {
	r := e.request
	if name := hostName(r.Host); g.loopback && r.Host != "" && !isLocal(name) && !slices.Contains(g.hosts, name) {
		return refuse(http.StatusForbidden, "this server does not go by the name %q; behind a proxy, start it with --allow-host", name)
	}
	if origin := r.Header.Get("Origin"); origin != "" && !g.isOwn(origin, r.Host) {
		return refuse(http.StatusForbidden, "pages from %q may not use this server; behind a proxy, start it with --allow-host", origin)
	}
	if public || g.token == nil {
		return nil
	}
	scheme, token, _ := strings.Cut(r.Header.Get("Authorization"), " ")
	given := sha256.Sum256([]byte(strings.TrimSpace(token)))
	if strings.EqualFold(scheme, "Bearer") && subtle.ConstantTimeCompare(given[:], g.token[:]) == 1 {
		return nil
	}
	e.Header().Set("WWW-Authenticate", "Bearer")
	if scheme == "" {
		return refuse(http.StatusUnauthorized, "this server asks for a token: send the header Authorization: Bearer TOKEN")
	}
	return refuse(http.StatusUnauthorized, "the token is wrong")
}

// isOwn compares ports too: another port of this machine is another program.
func (g *guard) isOwn(origin, host string) bool {
	page, err := url.Parse(origin)
	return err == nil && page.Host != "" && (strings.EqualFold(page.Host, host) || slices.Contains(g.hosts, hostName(page.Host)))
}
