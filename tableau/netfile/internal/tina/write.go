package tina

import (
	"bufio"
	"fmt"
	"strings"

	"github.com/resbisim/resbisim/tableau/petri"
)

// Write writes a valid net. The caller learns of errors from w.Flush.
func Write(w *bufio.Writer, net *petri.Net) {
	// A file with no declaration would have no format to detect.
	if net.Name != "" || len(net.Places)+len(net.Transitions) == 0 {
		fmt.Fprintf(w, "net %s\n", quote(net.Name))
	}
	places := make([]string, len(net.Places))
	for i, p := range net.Places {
		places[i] = quote(p.ID)
		fmt.Fprintf(w, "pl %s", places[i])
		if tokens := net.Initial.Count(petri.Place(i)); tokens > 0 {
			fmt.Fprintf(w, " (%d)", tokens)
		}
		endDeclaration(w, p.Name)
		if tokens := net.Final.Count(petri.Place(i)); tokens > 0 {
			fmt.Fprintf(w, "%s%d\n", finalPrefix, tokens)
		}
	}
	for _, t := range net.Transitions {
		fmt.Fprintf(w, "tr %s", quote(t.ID))
		if string(t.Label) != t.ID || t.Name != "" && t.Name != t.ID {
			fmt.Fprintf(w, " : %s", quote(string(t.Label)))
		}
		writeArcs(w, places, t.Pre)
		fmt.Fprint(w, " ->")
		writeArcs(w, places, t.Post)
		endDeclaration(w, t.Name)
	}
}

func writeArcs(w *bufio.Writer, places []string, m petri.Multiset) {
	for _, term := range m {
		fmt.Fprintf(w, " %s", places[term.Place])
		if term.Count != 1 {
			fmt.Fprintf(w, "*%d", term.Count)
		}
	}
}

func endDeclaration(w *bufio.Writer, name string) {
	fmt.Fprintln(w)
	if name != "" {
		fmt.Fprintf(w, "%s%q\n", namePrefix, name)
	}
}

// quote puts text in braces, unless every parser of the format takes it as it is. Some want a letter first.
func quote(text string) string {
	plain := text != "" && isLetter(text[0]) && !IsKeyword(text)
	for i := 0; plain && i < len(text); i++ {
		plain = isPlain(text[i])
	}
	if plain {
		return text
	}
	var braced strings.Builder
	for _, c := range []byte(text) {
		switch {
		case needsCode(c):
			fmt.Fprintf(&braced, `\x%02x`, c)
		case c == '{' || c == '}' || c == '\\':
			braced.Write([]byte{'\\', c})
		default:
			braced.WriteByte(c)
		}
	}
	return "{" + braced.String() + "}"
}
