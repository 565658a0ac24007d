// Package netfile reads and writes the files in which Petri nets are saved: PNML in the dialects of
// the common tools, Tina's .net, LoLA, APT, and the API's Net message as JSON. It reads an automaton in
// Aldebaran's .aut as a net with one token.
//
// A file gives the net that it describes, or an error. What a place/transition net cannot express
// is refused by name, and what is left out or guessed gets a warning. Places and transitions keep
// the order of the file. Reading takes time and memory linear in the file's size, apart from sorting
// each transition's arcs, and opens nothing. All functions are safe for concurrent use.
package netfile

import (
	"cmp"
	"context"
	"fmt"

	"github.com/resbisim/resbisim/tableau/netfile/internal/draft"
	"github.com/resbisim/resbisim/tableau/petri"
)

// Format is a file format. Its value is the usual extension, without the dot.
type Format string

// The formats. [Read] takes them all, and [Write] gives PNML, Tina and JSON.
const (
	PNML Format = "pnml"
	Tina Format = "net"
	LoLA Format = "lola"
	APT  Format = "apt"
	JSON Format = "json"
	Aut  Format = "aut"
)

// The limits that apply where [Options] sets none. They keep a stray file from being read for long.
const (
	defaultMaxBytes       = 128 << 20
	defaultMaxPlaces      = 5_000_000
	defaultMaxTransitions = 5_000_000
)

// decodingCopies is the memory to decode a file, for each of its bytes. One may become three in UTF-8.
const decodingCopies = 6

// ErrLimit is wrapped by every refusal for a file's size, its number of nodes, its nesting or its memory.
var ErrLimit = draft.ErrLimit

// Options says how to read a file. The zero value suits most files.
type Options struct {
	// Net is the id or name of the net to take from a file that has several. The default is the first.
	Net string
	// IgnoreTime reads a timed net as its underlying untimed net, where it would be refused.
	IgnoreTime bool
	// HideUnnamed reads a PNML transition that has neither a name nor a label as silent.
	HideUnnamed bool
	// Decoded says that the data is UTF-8, whatever encoding it declares.
	Decoded bool
	// MaxBytes, MaxPlaces and MaxTransitions are limits. Zero means the default: 128 MiB, and five
	// million of each kind of node.
	MaxBytes, MaxPlaces, MaxTransitions int
	// MaxMemory limits the bytes that reading holds at once, beside the data. Zero means no limit. A file
	// that is nearly all arcs takes thirty times its size.
	MaxMemory int
}

// File is what a file holds.
type File struct {
	Net      *petri.Net // valid, as by [petri.Net.Validate]
	Format   Format
	Warnings []string // what was left out or guessed
	// Silent lists the transitions that the file marks as silent, as opposed to calling them tau:
	// those whose label is [petri.Tau] and whose name is another. So [Write] keeps them apart too.
	Silent []petri.Transition
}

// Read reads a file in any format, which it detects from the content. Errors give the line and quote
// the offending text. If ctx ends, Read returns its error.
func Read(ctx context.Context, data []byte, options Options) (*File, error) {
	if limit := cmp.Or(options.MaxBytes, defaultMaxBytes); len(data) > limit {
		return nil, fmt.Errorf("the file has %d bytes, which is %w of %d", len(data), ErrLimit, limit)
	}
	if options.MaxMemory > 0 && decodingCopies*len(data) > options.MaxMemory {
		return nil, draft.TooLarge(options.MaxMemory)
	}
	text, warnings, err := prepare(ctx, data, options.Decoded)
	if err != nil {
		return nil, err
	}
	format, read, err := detect(text)
	if err != nil {
		return nil, nameForeignFormat(text, err)
	}
	d := draft.New(ctx, text, draft.Options{
		Net:            options.Net,
		IgnoreTime:     options.IgnoreTime,
		HideUnnamed:    options.HideUnnamed,
		MaxPlaces:      cmp.Or(options.MaxPlaces, defaultMaxPlaces),
		MaxTransitions: cmp.Or(options.MaxTransitions, defaultMaxTransitions),
		MaxMemory:      options.MaxMemory,
	})
	read(d)
	net, more, err := d.Finish()
	if err != nil {
		return nil, nameForeignFormat(text, err)
	}
	if format != PNML && options.Net != "" && options.Net != net.Name {
		return nil, fmt.Errorf("the file has no net %s; its only net is named %s", draft.Quote(options.Net),
			draft.Quote(net.Name))
	}
	return &File{Net: net, Format: format, Warnings: append(warnings, more...), Silent: silent(net)}, nil
}

func silent(net *petri.Net) (list []petri.Transition) {
	for i, t := range net.Transitions {
		if t.Label == petri.Tau && draft.HasOwnName(t.Name) {
			list = append(list, petri.Transition(i))
		}
	}
	return list
}
