package netfile_test

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/resbisim/resbisim/tableau/netfile"
)

func encode(t *testing.T, e encoding.Encoding, text string) string {
	t.Helper()
	encoded, err := e.NewEncoder().String(text)
	if err != nil {
		t.Fatal(err)
	}
	return encoded
}

func declaring(encoding, id string) string {
	return `<?xml version="1.0" encoding="` + encoding + `"?>` + inNet(`<place id="`+id+`"/>`)
}

func TestUnicodeFormsAndLineEnds(t *testing.T) {
	const id = "é店𝄞"
	files := []string{
		declaring("UTF-16", id), "# c\npl " + id + "\n", "PLACE\n" + id + "; MARKING;", "// c\n.places\n" + id, "{\n\"places\": [{\"id\": \"" + id + "\"}]}",
	}
	forms := []encoding.Encoding{
		unicode.UTF8, unicode.UTF8BOM,
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), utf32.UTF32(utf32.BigEndian, utf32.UseBOM),
	}
	for _, text := range files {
		for _, form := range forms {
			for _, lineEnd := range []string{"\n", "\r\n", "\r"} {
				text := strings.ReplaceAll(text, "\n", lineEnd)
				data := encode(t, form, text)
				if file := read(t, data, netfile.Options{}); describe(file.Net) != id || len(file.Warnings) > 0 {
					t.Errorf("%v of %q: got %q with warnings %q", form, text, describe(file.Net), file.Warnings)
				}
				if got, err := netfile.DecodeText([]byte(data)); got != text || err != nil {
					t.Errorf("DecodeText of %v: got %q, %v, want %q", form, got, err, text)
				}
			}
		}
	}
}

func TestCodePages(t *testing.T) {
	checkFormat(t, netfile.PNML, []reading{
		{name: "Latin-1", text: declaring("ISO-8859-1", "caf\xe9"), want: "café"},
		{name: "Cyrillic", text: encode(t, charmap.Windows1251, declaring("windows-1251", "касса")), want: "касса"},
		{name: "Shift JIS", text: encode(t, japanese.ShiftJIS, declaring("Shift_JIS", "表")), want: "表"},
		{name: "UTF-8 declared as Latin-1", text: declaring("ISO-8859-1", "café"), want: "café", warning: "holds UTF-8"},
		{name: "the mark outranks the declaration", text: "\uFEFF" + declaring("ISO-8859-1", "café"), want: "café"},
		{name: "already decoded", text: declaring("Shift_JIS", "表"), options: netfile.Options{Decoded: true}, want: "表"},
		{name: "ASCII in an unknown encoding", text: declaring("x-unknown", "p"), want: "p"},
	}, []fault{
		{name: "Latin-1 declared as UTF-8", text: declaring("UTF-8", "caf\xe9"), want: `line 2: the byte 0xE9 in "<place id=\"caf\xe9\"/>" is not UTF-8`},
		{name: "unknown encoding", text: declaring("x-unknown", "caf\xe9"), want: `"x-unknown" is not supported`},
		{name: "not as declared", text: declaring("Shift_JIS", "\xfd"), want: "line 2: the text"},
	})
	checkFormat(t, netfile.Tina, []reading{
		{name: "undeclared", text: "pl p\npl caf\xe9\npl caf\xe8", want: "p café cafè", warning: "line 2: the byte 0xE9"},
		{name: "bytes that the page leaves out", text: "pl \x81\npl \x8d", want: "\uf781 \uf78d", warning: "Windows-1252"},
	}, []fault{
		{name: "mixed", text: "pl café\npl caf\xe9", want: `is not UTF-8, though "café" is`},
		{name: "truncated UTF-16", text: "\xff\xfep\x00l\x00 ", want: "UTF-16 text is damaged or truncated"},
		{name: "lone surrogate", text: "\xff\xfep\x00l\x00 \x00\x00\xd8p\x00", want: "UTF-16 text is damaged"},
	})
	if text, err := netfile.DecodeText([]byte("a\ncaf\xe9")); err == nil || !strings.Contains(err.Error(), "line 2") {
		t.Errorf("DecodeText guessed a code page: %q, %v", text, err)
	}
}
