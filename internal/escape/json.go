package escape

import (
	"fmt"
	"unicode"
	"unicode/utf8"
)

// JSON appends a name as a JSON string that decodes to the same text and is inert on a terminal.
// Bytes that are not UTF-8 have no form in JSON, and become U+FFFD.
func JSON[T string | []byte](dst []byte, name T) []byte {
	dst = append(dst, '"')
	for _, r := range string(name) {
		switch {
		case r == '"' || r == '\\':
			dst = append(dst, '\\', byte(r))
		case (r < ' ' || r > '~') && unicode.In(r, unicode.Cc, unicode.Zl, unicode.Zp, unicode.Bidi_Control):
			dst = fmt.Appendf(dst, `\u%04x`, r)
		default:
			dst = utf8.AppendRune(dst, r)
		}
	}
	return append(dst, '"')
}
