package escape

import (
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"pgregory.net/rapid"
)

func TestName(t *testing.T) {
	for _, test := range []struct{ name, want string }{
		{"", ""},
		{"mecA_2_NC_002951", "mecA_2_NC_002951"},
		{"aac(6')-Ib a=b", "aac(6')-Ib a=b"},
		{"Ærøskøbing 大腸菌", "Ærøskøbing 大腸菌"},
		{"a\tb\r\nc", `a\tb\r\nc`},
		{`a\tb`, `a\\tb`},
		{"\x1b[2J\x7f", `\x1b[2J\x7f`},
		{"\u009b2J\u2028\u202e", `\u009b2J\u2028\u202e`},
		{"caf\xe9", `caf\xe9`},
		{"=1+1", "'=1+1"},
		{"  @SUM(A1)", "'  @SUM(A1)"},
		{"-2\t", `'-2\t`},
		{`"=1+1"`, `'"=1+1"`},
		{"'=1+1", "''=1+1"},
	} {
		if got := string(Name([]byte("q\t"), test.name)); got != "q\t"+test.want {
			t.Errorf("Name(%q) = %q, want %q", test.name, got, "q\t"+test.want)
		}
		room := make([]byte, 0, 256)
		if allocations := testing.AllocsPerRun(1, func() { Name(room, test.name) }); allocations != 0 {
			t.Errorf("Name(%q) allocates %v times", test.name, allocations)
		}
	}
}

func TestEscapedNamesAreInertAndDistinct(t *testing.T) {
	names := rapid.SliceOfN(rapid.SampledFrom([]byte("\t\n\x1b\xc2\x9b\\tn='\" ")), 0, 4)
	rapid.Check(t, func(t *rapid.T) {
		seen := map[string]string{}
		for _, name := range rapid.SliceOfN(names, 50, 200).Draw(t, "names") {
			got := string(Name(nil, name))
			if !utf8.ValidString(got) || strings.ContainsFunc(got, unicode.IsControl) {
				t.Fatalf("%q is printed as %q", name, got)
			}
			if other, ok := seen[got]; ok && other != string(name) {
				t.Fatalf("%q and %q are both printed as %q", name, other, got)
			}
			seen[got] = string(name)
		}
	})
}
