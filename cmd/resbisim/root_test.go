package main

import (
	"os"
	"strings"
	"testing"

	"github.com/spf13/pflag"
)

func TestClientFlagsAreDocumented(t *testing.T) {
	page, err := os.ReadFile("../../docs/cli.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, command := range newRootCommand().Commands() {
		command.Flags().VisitAll(func(flag *pflag.Flag) {
			if command.Name() != "serve" && !strings.Contains(string(page), "`--"+flag.Name) {
				t.Errorf("docs/cli.md lacks --%s, of %s", flag.Name, command.Name())
			}
		})
	}
}
