package charset

import (
	"bytes"
	"fmt"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/resbisim/resbisim/tableau/netfile/internal/draft"
)

// wideForm is UTF-16 or UTF-32. The decoders of x/text replace bad input, where these must refuse it.
type wideForm struct {
	width     int // bytes in a code unit
	bigEndian bool
}

// wideFormOf goes by the first character, which is a byte-order mark or else ASCII.
func wideFormOf(data string) (wideForm, bool) {
	for _, form := range []wideForm{{4, false}, {4, true}, {2, false}, {2, true}} {
		if len(data) < form.width {
			continue
		}
		if r := form.unit(data); r == '\uFEFF' || r >= '\t' && r < utf8.RuneSelf {
			return form, true
		}
	}
	return wideForm{}, false
}

func (f wideForm) unit(data string) (r rune) {
	for i := range f.width {
		if !f.bigEndian {
			i = f.width - 1 - i
		}
		r = r<<8 | rune(data[i])
	}
	return r
}

func (f wideForm) decode(data string) (string, error) {
	text := make([]byte, 0, len(data)/f.width)
	for len(data) >= f.width {
		r, size := f.unit(data), f.width
		if f.width == 2 && utf16.IsSurrogate(r) && len(data) >= 4 {
			if pair := utf16.DecodeRune(r, f.unit(data[2:])); pair != utf8.RuneError {
				r, size = pair, 4
			}
		}
		if !utf8.ValidRune(r) {
			break
		}
		text, data = utf8.AppendRune(text, r), data[size:]
	}
	if len(data) > 0 {
		return "", fmt.Errorf("line %d: the UTF-%d text is damaged or truncated after %s",
			1+bytes.Count(text, []byte("\n")), 8*f.width, draft.Tail(string(text)))
	}
	return strings.TrimPrefix(string(text), byteOrderMark), nil
}
