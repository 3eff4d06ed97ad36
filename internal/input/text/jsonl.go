package text

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"regexp"
	"sync"

	"github.com/tidwall/gjson"

	"github.com/rambo/rambo/internal/input/charset"
	"github.com/rambo/rambo/internal/input/fault"
	"github.com/rambo/rambo/internal/input/naming"
	"github.com/rambo/rambo/internal/input/stream"
	"github.com/rambo/rambo/internal/terms"
)

// Lines says how to read JSON Lines.
type Lines struct {
	NameField, TextField string // empty for the usual ones
	StopWords            []string
}

// nameFields are tried in turn when no field is chosen.
var nameFields = []string{"id", "name", "title"}

// nullifyNaNs replaces the numbers that Python writes and JSON lacks, outside strings.
func nullifyNaNs(line []byte) []byte {
	return stringOrNaN().ReplaceAllFunc(line, func(token []byte) []byte {
		if token[0] == '"' {
			return token
		}
		return []byte("null")
	})
}

var stringOrNaN = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`"(?:[^"\\]|\\.)*"?|NaN|-?Infinity`) })

// IsJSONLines looks for an object that starts and has a key on the first line, which indented JSON does not.
// The extension counts too, so that a damaged first line is an error rather than prose.
func IsJSONLines(in *stream.Buffer) bool {
	if _, extension := naming.Split(in.Path); extension == ".jsonl" || extension == ".ndjson" {
		return true
	}
	rest, isObject := bytes.CutPrefix(bytes.TrimSpace(in.Head()), []byte{'{'})
	return isObject && bytes.HasPrefix(bytes.TrimLeft(rest, " \t"), []byte(`"`))
}

// CopyJSONLines writes each line's clean stream, and then calls split with its name.
func CopyJSONLines(w io.Writer, in *stream.Buffer, stem string, cfg *Lines, split func(name []byte) error) error {
	words := terms.Splitter{Stop: cfg.StopWords}
	var clean []byte
	return in.EachLine(func(line []byte, number int) error {
		line, err := charset.Decode(line)
		if err != nil {
			return fault.AtLine(in.Path, number, "%w", err)
		}
		if line = bytes.Trim(line, " \t\x1a\u00a0"); len(line) == 0 {
			return nil
		}
		name, text, err := parseJSONLine(line, cfg)
		if err != nil {
			return fault.AtLine(in.Path, number, "%w", err)
		}
		clean = clean[:0]
		for _, part := range text {
			clean = words.AppendText(clean, charset.ToUTF8([]byte(part.String())))
		}
		if words.Longest > MaxWord {
			return fault.AtLine(in.Path, number, "%w", ErrLongWord)
		}
		if _, err := w.Write(clean); err != nil {
			return err
		}
		if name == "" {
			name = fmt.Sprint(stem, "#", number)
		}
		return split([]byte(name))
	})
}

// parseJSONLine returns the text in parts, since a list of paragraphs is a text too.
func parseJSONLine(line []byte, cfg *Lines) (name string, text []gjson.Result, err error) {
	// The standard library's check bounds the nesting, and explains itself.
	if !json.Valid(line) {
		if bytes.Contains(line, []byte("NaN")) || bytes.Contains(line, []byte("Infinity")) {
			line = nullifyNaNs(line)
		}
		if err := json.Unmarshal(line, new(json.RawMessage)); err != nil {
			return "", nil, fmt.Errorf("not JSON Lines, which has one whole object a line: %w", err)
		}
	}
	object := gjson.ParseBytes(line)
	if !object.IsObject() {
		return "", nil, fmt.Errorf("not a JSON object: %.20q", line)
	}
	textField := cmp.Or(cfg.TextField, "text")
	body := field(object, textField)
	if !body.Exists() {
		return "", nil, fmt.Errorf("no field %q; choose one of %.200s with --text-field", textField, object.Get("@keys").Raw)
	}
	text = body.Array()
	for _, part := range text {
		if part.Type == gjson.JSON {
			return "", nil, fmt.Errorf("the field %q is neither text nor a list of texts", textField)
		}
	}
	name, err = documentName(object, cfg.NameField)
	return name, text, err
}

func documentName(object gjson.Result, chosen string) (string, error) {
	candidates := nameFields
	if chosen != "" {
		candidates = []string{chosen}
	}
	for _, key := range candidates {
		switch value := field(object, key); {
		case value.Type == gjson.Number:
			return value.Raw, fault.CheckName(len(value.Raw))
		case value.Type == gjson.String && value.Str != "":
			return value.Str, fault.CheckName(len(value.Str))
		}
	}
	if chosen != "" {
		return "", fmt.Errorf("no name in the field %q; choose one of %.200s with --name-field", chosen, object.Get("@keys").Raw)
	}
	return "", nil
}

// field takes key as it stands or, failing that, as a path such as meta.title.
func field(object gjson.Result, key string) gjson.Result {
	if value := object.Get(gjson.Escape(key)); value.Exists() {
		return value
	}
	return object.Get(key)
}
