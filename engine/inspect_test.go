package engine_test

import (
	"encoding/json"
	"errors"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/rambo/rambo/engine"
)

func TestInspectNamesTheDamagedSection(t *testing.T) {
	path := built(t, corpus{"only": randomDNA(1, 500)}, engine.Options{})
	sound, err := engine.Inspect(path)
	must(t, err)
	data, err := os.ReadFile(path)
	must(t, err)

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
			must(t, os.WriteFile(path, damaged, 0o666))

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
			got := survivors{info.Alphabet == "dna", len(documents) == 1, len(info.Tables) == 1, info.FPR == sound.FPR}
			if got != want || info.Documents != 1 {
				t.Errorf("%+v and %d documents survive, want %+v and 1", got, info.Documents, want)
			}
			if _, err := json.Marshal(info); err != nil {
				t.Error(err)
			}
		})
	}
}
