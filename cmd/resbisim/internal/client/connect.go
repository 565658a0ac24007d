package client

import (
	"cmp"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"google.golang.org/grpc"

	"github.com/resbisim/resbisim/cmd/resbisim/internal/cli"
	"github.com/resbisim/resbisim/cmd/resbisim/internal/console"
	"github.com/resbisim/resbisim/cmd/resbisim/internal/remote"
	"github.com/resbisim/resbisim/service"
)

// quickPatience tries a call for under two seconds, since a person is waiting.
const quickPatience = 1500 * time.Millisecond

// ServerFlags say which server does the work. With none, it is one in this process.
type ServerFlags struct {
	Addresses                             []remote.Address
	tls                                   bool
	tlsCA, tlsCert, tlsKey, tlsServerName string
	tokenFile                             string
	Patience                              time.Duration         // with a server that is full, or not available
	symptom                               func() remote.Symptom // once connected to a server
}

type connection interface {
	grpc.ClientConnInterface
	io.Closer
}

// Declare adds the flags.
func (f *ServerFlags) Declare(command *cobra.Command) {
	f.Patience = quickPatience
	flags := command.Flags()
	flags.SortFlags = false
	flags.Func("server", "use the server at this `address`; repeatable, or separated by commas", f.addAddresses)
	flags.BoolVar(&f.tls, "tls", false, "connect with TLS, as the other --tls flags also do")
	flags.StringVar(&f.tlsCA, "tls-ca", "", "trust the authorities in this PEM `file`, not the system's")
	flags.StringVar(&f.tlsCert, "tls-cert", "", "present the client certificate in this PEM `file`")
	flags.StringVar(&f.tlsKey, "tls-key", "", "the PEM `file` with that certificate's key")
	flags.StringVar(&f.tlsServerName, "tls-server-name", "", "expect this `name` in the server's certificate")
	flags.StringVar(&f.tokenFile, "token-file", "", "send the bearer token in this `file` (default $RESBISIM_TOKEN)")
	cli.FlagSection(command, "Using a server", "server", "tls", "tls-ca", "tls-cert", "tls-key", "tls-server-name",
		"token-file")
	cli.CompleteFlag(command, "server")
	cli.CompleteFlag(command, "tls-server-name")
}

func (f *ServerFlags) addAddresses(list string) error {
	for text := range strings.SplitSeq(list, ",") {
		address, err := remote.ParseAddress(text)
		if err != nil {
			return err
		}
		f.Addresses = append(f.Addresses, address)
	}
	return nil
}

func (f *ServerFlags) usesTLS() bool {
	return f.tls || f.tlsCA != "" || f.tlsCert != "" || f.tlsKey != "" || f.tlsServerName != ""
}

func (f *ServerFlags) connect(terminal *console.Console) (connection, error) {
	if len(f.Addresses) == 0 {
		if f.usesTLS() || f.tokenFile != "" {
			return nil, cli.Usagef("--token-file and the --tls flags need --server")
		}
		return service.Local()
	}
	tokens, err := cli.BearerTokens(f.tokenFile)
	if err != nil {
		return nil, err
	}
	token := cmp.Or(tokens...) // the first, so that a server's file will do
	config, err := f.tlsConfig()
	if err != nil {
		return nil, err
	}
	if token != "" && config == nil && !remote.AllLocal(f.Addresses) {
		terminal.Warn("the bearer token crosses the network in the clear; add --tls")
	}
	conn, err := remote.Dial(remote.Options{Addresses: f.Addresses, TLS: config, Token: token, Patience: f.Patience})
	if err != nil {
		return nil, err
	}
	f.symptom = conn.Symptom
	return conn, nil
}

func (f *ServerFlags) tlsConfig() (config *tls.Config, err error) {
	if !f.usesTLS() {
		return nil, nil
	}
	config = &tls.Config{ServerName: f.tlsServerName, MinVersion: tls.VersionTLS12}
	if f.tlsCA != "" {
		if config.RootCAs, err = cli.ReadAuthorities(f.tlsCA); err != nil {
			return nil, fmt.Errorf("--tls-ca: %w", err)
		}
	}
	if (f.tlsCert == "") != (f.tlsKey == "") {
		return nil, errors.New("a client certificate needs both --tls-cert and --tls-key")
	}
	if f.tlsCert != "" {
		config.Certificates, err = cli.ReadKeyPair(f.tlsCert, f.tlsKey)
	}
	return config, err
}
