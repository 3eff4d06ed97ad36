package serve

// The routes that say what the index holds.

import (
	"cmp"
	"net/http"
	"path/filepath"
	"slices"
	"strings"

	"github.com/rambo/rambo/engine"
)

func (s *Server) withState(answer func(*exchange, *state) error) func(*exchange) error {
	return func(e *exchange) error {
		state, behind, err := s.keeper.acquire()
		if err != nil {
			return err
		}
		defer state.release()
		if behind {
			e.Header().Set(warningHeader, headerString(behindWarning))
		}
		return s.explain(e.request.Context(), answer(e, state))
	}
}

func (s *Server) health(e *exchange) error {
	return s.withState(func(e *exchange, _ *state) error {
		return e.send(http.StatusOK, "text/plain; charset=utf-8", []byte("ok\n"))
	})(e)
}

type info struct {
	Version   string        `json:"version"`
	Alphabet  string        `json:"alphabet"`
	K         int           `json:"k"`
	Documents int           `json:"documents"`
	Size      int64         `json:"size"`
	Threshold float64       `json:"threshold"`
	Indexes   []fileInfo    `json:"indexes"`
	Metadata  *metadataInfo `json:"metadata,omitempty"`
	Example   string        `json:"example,omitempty"`
	Limits    limitsInfo    `json:"limits"`
}

type metadataInfo struct {
	Name    string   `json:"name"`
	Columns []string `json:"columns"`
}

type limitsInfo struct {
	BodyBytes int64   `json:"body_bytes"`
	Seconds   float64 `json:"seconds"`
	Searches  int     `json:"searches"`
}

func (s *Server) info(e *exchange, state *state) error {
	first := state.indexes[0]
	answer := info{
		Version: s.config.Version, Alphabet: first.Alphabet().String(), K: first.K(), Documents: state.library.Len(),
		Threshold: 0.8, Indexes: state.files, Example: state.example(),
		Limits: limitsInfo{s.config.MaxBody, s.config.Timeout.Seconds(), s.config.MaxSearches},
	}
	if first.Alphabet() == engine.Text {
		answer.Threshold = 1
	}
	for _, file := range state.files {
		answer.Size += file.Size
	}
	if s.config.Metadata != "" {
		answer.Metadata = &metadataInfo{filepath.Base(s.config.Metadata), append([]string{}, state.library.Columns()...)}
	}
	return sendJSON(e, http.StatusOK, answer)
}

const defaultPage, largestPage = 100, 10_000

type documentPage struct {
	Total     int        `json:"total"`
	Offset    int        `json:"offset"`
	Limit     int        `json:"limit"`
	Documents []document `json:"documents"`
	part      string     // of the names, in lower case
}

type document struct {
	engine.DocumentInfo
	Metadata map[string]string `json:"metadata,omitempty"`
}

var documentParameters = parameters[documentPage]{
	"name":   func(p *documentPage, v string) error { p.part = strings.ToLower(v); return nil },
	"offset": func(p *documentPage, v string) error { return parseCount(&p.Offset, v, 0) },
	"limit":  func(p *documentPage, v string) error { return parseCount(&p.Limit, v, 1) },
}

func documents(e *exchange, s *state) error {
	page := documentPage{Limit: defaultPage, Documents: []document{}}
	if err := documentParameters.parse(e.request, &page); err != nil {
		return err
	}
	page.Limit = min(page.Limit, largestPage)
	// Without a filter, only the page itself need be read.
	from, to := 0, s.library.Len()
	if page.part == "" {
		from = min(page.Offset, to)
		to = min(from+page.Limit, to)
	}
	page.Total = from
	for i := from; i < to; i++ {
		found, values, err := s.library.Document(i)
		if err != nil {
			return err
		}
		if !strings.Contains(strings.ToLower(found.Name), page.part) {
			continue
		}
		if page.Total++; page.Total > page.Offset && len(page.Documents) < page.Limit {
			page.Documents = append(page.Documents, document{found, byColumn(s.library.Columns(), values)})
		}
	}
	page.Total += s.library.Len() - to
	return sendJSON(e, http.StatusOK, page)
}

func byColumn(columns, values []string) map[string]string {
	named := make(map[string]string, len(values))
	for i, value := range values {
		named[columns[i]] = value
	}
	return named
}

type grouping struct {
	Column string  `json:"column"`
	Groups []group `json:"groups"`
}

type group struct {
	Value     string `json:"value"`
	Documents int    `json:"documents"`
}

var groupParameters = parameters[grouping]{"column": func(g *grouping, v string) error { g.Column = v; return nil }}

// groups counts the documents by their value in one column of the metadata.
func groups(e *exchange, s *state) error {
	answer := grouping{Groups: []group{}}
	if err := groupParameters.parse(e.request, &answer); err != nil {
		return err
	}
	column := slices.Index(s.library.Columns(), answer.Column)
	if column < 0 {
		return refuse(http.StatusBadRequest, "the metadata has no column %q; /api/info lists its columns", answer.Column)
	}
	counts := map[string]int{}
	for i := range s.library.Len() {
		_, values, err := s.library.Document(i)
		switch {
		case err != nil:
			return err
		case values == nil:
			counts[""]++
		default:
			counts[values[column]]++
		}
	}
	for value, documents := range counts {
		answer.Groups = append(answer.Groups, group{value, documents})
	}
	slices.SortFunc(answer.Groups, func(a, b group) int { return cmp.Or(b.Documents-a.Documents, strings.Compare(a.Value, b.Value)) })
	return sendJSON(e, http.StatusOK, answer)
}
