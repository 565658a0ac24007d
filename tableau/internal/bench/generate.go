package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/resbisim/resbisim/tableau/internal/families"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

var answers = map[proof.Verdict]string{proof.Equivalent: "yes", proof.NotEquivalent: "no", proof.Unknown: "open"}

// generate writes nets in Tina's format, and a table of questions that `resbisim batch` also reads.
func generate(args []string) error {
	flags := flag.NewFlagSet("generate", flag.ExitOnError)
	only := flags.String("family", "", "one family, in place of all")
	size := flags.Int("size", 0, "one size, in place of each family's own spread")
	first := flags.Uint64("seed", 1, "the first seed")
	seeds := flags.Uint64("seeds", 1, "how many seeds")
	if err := flags.Parse(args); err != nil || flags.NArg() != 1 || *size < 0 {
		return errors.New("generate needs one folder, and a size that is not negative")
	}
	folder := flags.Arg(0)
	if err := os.MkdirAll(filepath.Join(folder, "nets"), 0o755); err != nil {
		return err
	}
	var names []string
	rows := []string{"family\tnet\tleft\tright\tbisimilar"}
	for _, family := range families.All {
		names = append(names, family.Name)
		if *only != "" && *only != family.Name {
			continue
		}
		if *size > 0 {
			family.Sizes = []int{*size}
		}
		for seed := *first; seed < *first+*seeds; seed++ {
			written, err := writeCases(folder, family, seed)
			if err != nil {
				return err
			}
			rows = append(rows, written...)
		}
	}
	if len(rows) == 1 {
		return fmt.Errorf("nothing to write; the families are %s", strings.Join(names, ", "))
	}
	return os.WriteFile(filepath.Join(folder, "cases.tsv"), []byte(strings.Join(rows, "\n")+"\n"), 0o644)
}

func writeCases(folder string, family families.Family, seed uint64) (rows []string, err error) {
	for _, size := range family.Sizes {
		for _, variant := range [...]string{"a", "b"} {
			c := family.Make(families.Rand(seed), size, variant == "a")
			path := fmt.Sprintf("nets/%s%d-%d%s.net", family.Name, size, seed, variant)
			if err := os.WriteFile(filepath.Join(folder, path), []byte(tina(c.Net)), 0o644); err != nil {
				return nil, err
			}
			names := petri.NewNames(c.Net)
			row := []string{family.Name, path, names.Format(c.Left), names.Format(c.Right), answers[c.Known]}
			rows = append(rows, strings.Join(row, "\t"))
		}
	}
	return rows, nil
}

// tina needs no escapes, since the families use plain names.
func tina(net *petri.Net) string {
	var text strings.Builder
	arcs := func(m petri.Multiset) {
		for _, term := range m {
			text.WriteString(" " + net.Places[term.Place].ID)
			if term.Count > 1 {
				fmt.Fprintf(&text, "*%d", term.Count)
			}
		}
	}
	for _, p := range net.Places {
		fmt.Fprintf(&text, "pl %s\n", p.ID)
	}
	for _, t := range net.Transitions {
		fmt.Fprintf(&text, "tr %s : %s", t.ID, t.Label)
		arcs(t.Pre)
		text.WriteString(" ->")
		arcs(t.Post)
		text.WriteString("\n")
	}
	return text.String()
}
