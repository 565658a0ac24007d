package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

const (
	helpColumns = 80
	// sectionKey is the annotation with the heading under which help lists a flag.
	sectionKey = "section"
)

// FlagSection puts flags under a heading of their own.
func FlagSection(command *cobra.Command, heading string, names ...string) {
	for _, name := range names {
		cobra.CheckErr(command.Flags().SetAnnotation(name, sectionKey, []string{heading}))
	}
}

// PrintUsage follows a command's description in its help.
func PrintUsage(command *cobra.Command) error {
	var text strings.Builder
	fmt.Fprintf(&text, "Usage:\n  %s\n", command.UseLine())
	if command.HasExample() {
		fmt.Fprintf(&text, "\nExamples:\n%s\n", command.Example)
	}
	if command.HasAvailableSubCommands() {
		text.WriteString("\nCommands:\n")
	}
	for _, child := range command.Commands() {
		if child.IsAvailableCommand() {
			fmt.Fprintf(&text, "  %-*s %s\n", child.NamePadding(), child.Name(), child.Short)
		}
	}
	text.WriteString(flagUsages(command.Flags()))
	if command.HasAvailableSubCommands() {
		fmt.Fprintf(&text, "\nRun '%s COMMAND --help' for more.\n", command.CommandPath())
	}
	_, err := fmt.Fprint(command.OutOrStderr(), text.String())
	return err
}

func flagUsages(flags *pflag.FlagSet) (text string) {
	var headings []string
	sections := map[string]*pflag.FlagSet{}
	flags.VisitAll(func(flag *pflag.Flag) {
		heading := slices.Concat(flag.Annotations[sectionKey], []string{"Flags"})[0]
		if sections[heading] == nil {
			headings, sections[heading] = append(headings, heading), &pflag.FlagSet{}
		}
		sections[heading].AddFlag(flag)
	})
	for _, heading := range headings {
		text += fmt.Sprintf("\n%s:\n%s", heading, sections[heading].FlagUsagesWrapped(helpColumns))
	}
	return text
}
