package main

import (
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"google.golang.org/grpc"

	"github.com/resbisim/resbisim/cmd/resbisim/internal/console"
	"github.com/resbisim/resbisim/cmd/resbisim/internal/remote"
	"github.com/resbisim/resbisim/service"
)

// quickAttempts tries a call for under two seconds, since a person is waiting.
const quickAttempts = 5

// serverFlags say which server does the work. With none, it is one in this process.
type serverFlags struct {
	addresses                             []remote.Address
	tls                                   bool
	tlsCA, tlsCert, tlsKey, tlsServerName string
	tokenFile                             string
	attempts                              int
}

type connection interface {
	grpc.ClientConnInterface
	io.Closer
}

func (f *serverFlags) declare(command *cobra.Command) {
	f.attempts = quickAttempts
	flags := command.Flags()
	flags.SortFlags = false
	flags.Func("server", "use the server at this `address`; repeatable, or separated by commas", f.addAddresses)
	flags.BoolVar(&f.tls, "tls", false, "connect with TLS, as the other --tls flags also do")
	flags.StringVar(&f.tlsCA, "tls-ca", "", "trust the authorities in this PEM `file`, not the system's")
	flags.StringVar(&f.tlsCert, "tls-cert", "", "present the client certificate in this PEM `file`")
	flags.StringVar(&f.tlsKey, "tls-key", "", "the PEM `file` with that certificate's key")
	flags.StringVar(&f.tlsServerName, "tls-server-name", "", "expect this `name` in the server's certificate")
	flags.StringVar(&f.tokenFile, "token-file", "", "send the bearer token in this `file` (default $RESBISIM_TOKEN)")
	flagSection(command, "Using a server", "server", "tls", "tls-ca", "tls-cert", "tls-key", "tls-server-name", "token-file")
	completeFlag(command, "server")
	completeFlag(command, "tls-server-name")
}

func (f *serverFlags) addAddresses(list string) error {
	for text := range strings.SplitSeq(list, ",") {
		address, err := remote.ParseAddress(text)
		if err != nil {
			return err
		}
		f.addresses = append(f.addresses, address)
	}
	return nil
}

func (f *serverFlags) usesTLS() bool {
	return f.tls || f.tlsCA != "" || f.tlsCert != "" || f.tlsKey != "" || f.tlsServerName != ""
}

func (f *serverFlags) connect(terminal *console.Console) (connection, error) {
	if len(f.addresses) == 0 {
		if f.usesTLS() || f.tokenFile != "" {
			return nil, usagef("--token-file and the --tls flags need --server")
		}
		return service.Local()
	}
	token, err := bearerToken(f.tokenFile)
	if err != nil {
		return nil, err
	}
	config, err := f.tlsConfig()
	if err != nil {
		return nil, err
	}
	if token != "" && config == nil && slices.ContainsFunc(f.addresses, func(a remote.Address) bool { return !a.IsLocal() }) {
		terminal.Warn("the bearer token crosses the network in the clear; add --tls")
	}
	return remote.Dial(remote.Options{Addresses: f.addresses, TLS: config, Token: token, Attempts: f.attempts})
}

func (f *serverFlags) tlsConfig() (config *tls.Config, err error) {
	if !f.usesTLS() {
		return nil, nil
	}
	config = &tls.Config{ServerName: f.tlsServerName, MinVersion: tls.VersionTLS12}
	if f.tlsCA != "" {
		if config.RootCAs, err = readAuthorities(f.tlsCA); err != nil {
			return nil, fmt.Errorf("--tls-ca: %w", err)
		}
	}
	if (f.tlsCert == "") != (f.tlsKey == "") {
		return nil, errors.New("a client certificate needs both --tls-cert and --tls-key")
	}
	if f.tlsCert != "" {
		config.Certificates, err = readKeyPair(f.tlsCert, f.tlsKey)
	}
	return config, err
}
