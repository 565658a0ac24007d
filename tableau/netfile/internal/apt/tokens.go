package apt

import (
	"strings"

	"github.com/resbisim/resbisim/tableau/netfile/internal/draft"
)

const signs = `{}[],:*=">/`

func measure(rest string) int {
	switch {
	case strings.HasPrefix(rest, "->"):
		return 2
	case rest[0] == '"':
		return quotedLength(rest)
	}
	return draft.WordLength(rest, signs)
}

// quotedLength measures a string with its quotes, or gives 0 if it is not closed.
func quotedLength(rest string) int {
	for i := 1; i < len(rest); i++ {
		switch rest[i] {
		case '\\':
			i++
		case '"':
			return i + 1
		}
	}
	return 0
}

func (p *parser) atName() bool {
	return p.Token != "" && p.Token != "->" && strings.IndexByte(signs+".", p.Token[0]) < 0
}

func (p *parser) name(what string) string {
	if !p.atName() {
		p.Expected(p.At, what)
	}
	return p.Next()
}

var unescaper = strings.NewReplacer(`\"`, `"`, `\\`, `\`)

// text takes a string in quotes.
func (p *parser) text() string {
	if len(p.Token) < 2 || p.Token[0] != '"' {
		p.Expected(p.At, "text between double quotes")
		return ""
	}
	quoted := p.Next()
	return unescaper.Replace(quoted[1 : len(quoted)-1])
}
