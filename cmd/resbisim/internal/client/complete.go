package client

import (
	"strings"

	"github.com/spf13/cobra"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/service"
	"github.com/resbisim/resbisim/tableau/petri"
)

// CompletePair offers files for NET, and then that net's places for LEFT and RIGHT.
func (f *NetFlags) CompletePair(
	command *cobra.Command, args []string, typed string,
) ([]string, cobra.ShellCompDirective) {
	if len(args) == 0 {
		return nil, cobra.ShellCompDirectiveDefault
	}
	if len(args) > 2 || args[0] == StandardStream {
		return nil, cobra.ShellCompDirectiveNoFileComp
	}
	start := strings.LastIndexAny(typed, "+,* ") + 1
	var offers []string
	for _, word := range append(f.placeWords(command, args[0]), "@initial") {
		if strings.HasPrefix(word, typed[start:]) {
			offers = append(offers, typed[:start]+word)
		}
	}
	return offers, cobra.ShellCompDirectiveNoFileComp
}

// placeWords never asks a remote server: a key press must not send a file anywhere.
func (f *NetFlags) placeWords(command *cobra.Command, path string) []string {
	file, err := f.Read(path)
	if err != nil {
		return nil
	}
	conn, err := service.Local()
	if err != nil {
		return nil
	}
	defer conn.Close()
	net, err := ReadNet(command.Context(), pb.NewTableauServiceClient(conn), file)
	if err != nil {
		return nil
	}
	names, words := petri.NewNames(net), make([]string, len(net.Places))
	for p := range words {
		words[p] = names.Place(petri.Place(p))
	}
	return words
}
