package simd

import (
	"runtime"
	"strings"
	"testing"
)

func TestSelect(t *testing.T) {
	var fastest string
	for _, name := range []string{"generic", "neon", "avx2", "avx512"} {
		if _, err := Named(name); err == nil {
			fastest = name
		}
	}
	foreign := "neon"
	if runtime.GOARCH == "arm64" {
		foreign = "avx2"
	}
	for _, c := range []struct{ setting, name, failure string }{
		{setting: "", name: fastest},
		{setting: fastest, name: fastest},
		{setting: "generic", name: "generic"},
		{setting: foreign, failure: "RAMBO_SIMD: this processor or build lacks the " + foreign},
		{setting: "sse2", failure: `RAMBO_SIMD: unknown kernel set "sse2"`},
	} {
		t.Setenv("RAMBO_SIMD", c.setting)
		s, err := Select()
		switch {
		case c.failure != "" && (err == nil || !strings.HasPrefix(err.Error(), c.failure)):
			t.Errorf("%q: error %v, want %q", c.setting, err, c.failure)
		case c.failure == "" && (err != nil || s.Name() != c.name):
			t.Errorf("%q: set %v and error %v, want %s", c.setting, s, err, c.name)
		}
	}
}
