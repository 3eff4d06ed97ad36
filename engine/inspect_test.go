package engine_test

import (
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rambo/rambo/engine"
)

func TestInspectNamesTheDamagedSection(t *testing.T) {
	path := filepath.Join(t.TempDir(), "x.rambo")
	inputs := engine.Inputs{Documents: func(yield func(engine.Document) bool) {
		yield(engine.Document{Name: "only", Records: func(yield func([]byte, error) bool) { yield([]byte("zebra finch"), nil) }})
	}}
	if err := engine.Build(t.Context(), path, inputs, engine.Options{Alphabet: engine.Text}); err != nil {
		t.Fatal(err)
	}
	sound, err := engine.Inspect(path)
	if err != nil {
		t.Fatal(err)
	}
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}

	type survivors struct{ parameters, names, tables, rate bool }
	for section, want := range map[string]survivors{
		"header slot 0": {true, true, true, true},
		"header slot 1": {true, true, true, true},
		"parameters":    {false, true, true, false},
		"documents":     {true, false, true, false},
		"tables":        {true, true, false, false},
		"checksums":     {true, true, true, true},
	} {
		t.Run(section, func(t *testing.T) {
			at := slices.IndexFunc(sound.Sections, func(s engine.SectionInfo) bool { return s.Name == section })
			damaged := slices.Clone(data)
			damaged[sound.Sections[at].Offset] ^= 1
			if err := os.WriteFile(path, damaged, 0o666); err != nil {
				t.Fatal(err)
			}

			info, err := engine.Inspect(path)
			if !errors.Is(err, engine.ErrDamaged) || len(info.Damage) != 1 || !strings.Contains(info.Damage[0], section) {
				t.Fatalf("got error %v and %+v", err, info)
			}
			for _, s := range info.Sections {
				if s.Damaged != (s.Name == section) {
					t.Errorf("section %+v", s)
				}
			}
			documents, _ := engine.ListDocuments(path)
			got := survivors{info.Alphabet == "text", len(documents) == 1, len(info.Tables) == 1, info.FPR == sound.FPR}
			if got != want || info.Documents != 1 {
				t.Errorf("%+v and %d documents survive, want %+v and 1", got, info.Documents, want)
			}
			if _, err := json.Marshal(info); err != nil {
				t.Error(err)
			}
		})
	}
}
