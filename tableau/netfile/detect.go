package netfile

import (
	"errors"
	"fmt"
	"strings"

	"github.com/resbisim/resbisim/tableau/netfile/internal/apt"
	"github.com/resbisim/resbisim/tableau/netfile/internal/aut"
	"github.com/resbisim/resbisim/tableau/netfile/internal/draft"
	"github.com/resbisim/resbisim/tableau/netfile/internal/lola"
	"github.com/resbisim/resbisim/tableau/netfile/internal/netjson"
	"github.com/resbisim/resbisim/tableau/netfile/internal/pnml"
	"github.com/resbisim/resbisim/tableau/netfile/internal/tina"
)

const knownFormats = "PNML, Tina .net, LoLA, APT, Aldebaran .aut or JSON"

// firstWordAt returns where the first word starts that is in no format's comment.
func firstWordAt(text string) int {
	at, _ := draft.SkipBlank(text, 0, draft.HashComment, draft.SlashComment, draft.StarComment, draft.BraceComment)
	return at
}

// detect goes by the first word that is not in a comment.
func detect(text string) (Format, func(*draft.Draft), error) {
	start, _ := draft.SkipBlank(text, 0)
	if start == len(text) {
		return "", nil, errors.New("the file is empty")
	}
	at := firstWordAt(text)
	word := text[at : at+draft.WordLength(text[at:], "{;")]
	switch {
	case text[start] == '<':
		return PNML, pnml.Read, nil
	case word == "PLACE" || word == "SORT" || word == "FUNCTION":
		return LoLA, lola.Read, nil
	case aut.Starts(text[start:]):
		return Aut, aut.Read, nil
	case startsObject(text):
		return JSON, netjson.Read, nil
	case tina.IsKeyword(word):
		return Tina, tina.Read, nil
	case strings.HasPrefix(word, "."):
		return APT, apt.Read, nil
	case at == len(text):
		return "", nil, errors.New("the file is empty but for comments")
	}
	return "", nil, fmt.Errorf("line %d: %s does not start a net in any known format: %s",
		draft.Line(text, at), draft.Excerpt(text, at), knownFormats)
}

// startsObject tells JSON from a comment in LoLA's braces.
func startsObject(text string) bool {
	// JSON has no comments, but its reader is the one to say so.
	at, _ := draft.SkipBlank(text, 0, draft.SlashComment, draft.StarComment)
	next, _ := draft.SkipBlank(text, at+1)
	return strings.HasPrefix(text[at:], "{") && (next == len(text) || text[next] == '"' || text[next] == '}')
}
