package netfile

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"unsafe"

	"github.com/resbisim/resbisim/tableau/netfile/internal/charset"
	"github.com/resbisim/resbisim/tableau/netfile/internal/draft"
)

// copyText is string(data), in steps: on fresh memory, a large copy is too slow not to be stopped.
func copyText(ctx context.Context, data []byte) (string, error) {
	text := draft.Slab[byte](len(data))[:0]
	for chunk := range slices.Chunk(data, 1<<20) {
		if err := ctx.Err(); err != nil {
			return "", err
		}
		text = append(text, chunk...)
	}
	return unsafe.String(unsafe.SliceData(text), len(text)), nil // nothing else has the bytes
}

// prepare returns data as UTF-8 in which every line ends with "\n" alone.
func prepare(ctx context.Context, data []byte, decoded bool) (text string, warnings []string, err error) {
	if text, err = copyText(ctx, data); err != nil {
		return "", nil, err
	}
	var warning string
	if decoded {
		text, err = charset.UTF8(text)
	} else {
		text, warning, err = charset.Decode(text)
	}
	if warning != "" {
		warnings = append(warnings, warning)
	}
	text = strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
	if at := strings.IndexByte(text, 0); at >= 0 {
		err = fmt.Errorf("line %d: the file is not text: it has a zero byte after %s", draft.Line(text, at),
			draft.Tail(text[:at]))
	}
	return text, warnings, err
}

// DecodeText returns the text of a file in UTF-8, UTF-16 or UTF-32, without its byte-order mark.
// It guesses no code page: the error for other bytes gives their line.
func DecodeText(data []byte) (string, error) {
	text, warning, err := charset.Decode(string(data))
	if warning != "" {
		return charset.UTF8(string(data))
	}
	return text, err
}
