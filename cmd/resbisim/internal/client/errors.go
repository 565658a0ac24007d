package client

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/resbisim/resbisim/cmd/resbisim/internal/remote"
	"github.com/resbisim/resbisim/internal/refusal"
)

// argumentNames gives the command line's name for a field of a request. A file's faults name it already.
var argumentNames = map[string]string{
	"file":        "",
	"first_file":  "",
	"second_file": "",
	"keep":        "--keep: ",
	"left":        "LEFT: ",
	"right":       "RIGHT: ",
	"relabel":     "--relabel: ",
	"relation":    "--relation: ",
	"depth":       "--depth: ",
	"strategy":    "--strategy: ",
	"max_size":    "--max-size: ",
}

// Explain puts a failed call into the command line's terms, and leaves any other error as it is.
func (f *ServerFlags) Explain(err error, fields map[string]string) error {
	failure, fromCall := status.FromError(err)
	if err == nil || !fromCall {
		return err
	}
	text := failure.Message()
	switch failure.Code() {
	case codes.InvalidArgument:
		field, fault := refusal.Field(err)
		if name, known := fields[field]; known {
			text = name + fault
		}
		if TooNew(err) {
			text = "the server is an older release, which may lack what a flag asks for: " + fault
		}
	case codes.Unavailable:
		text = fmt.Sprintf("no server at %s is available: %s%s", f.addressList(), rootCause(text),
			f.transportHint())
	case codes.Unauthenticated:
		hint := "give its token with --token-file or RESBISIM_TOKEN"
		if refusal.Of(err) == refusal.NoClientCertificate {
			hint = "give one with --tls-cert and --tls-key"
		}
		text = fmt.Sprintf("the server refused the call: %s; %s", text, hint)
	case codes.ResourceExhausted:
		text = "the server refused the call: " + text
	case codes.Unimplemented:
		text = "the server lacks this call, and may be an older release: " + text
	case codes.DeadlineExceeded:
	default:
		text = fmt.Sprintf("the server failed (%s): %s", failure.Code(), text)
	}
	return errors.New(text)
}

// TooNew reports whether a server of the first release, whose errors have no reason, refused a request as a
// whole. It does so for a field that it does not know.
func TooNew(err error) bool {
	field, _ := refusal.Field(err)
	return field == "request" && refusal.Of(err) == ""
}

func (f *ServerFlags) addressList() string {
	names := make([]string, len(f.Addresses))
	for i, address := range f.Addresses {
		names[i] = string(address)
	}
	return strings.Join(names, ", ")
}

// rootCause takes gRPC's wrapping off the reason for a failed connection. It only shortens the message.
func rootCause(text string) string {
	if _, quoted, found := strings.Cut(text, "connection error: desc = "); found {
		if cause, err := strconv.Unquote(quoted); err == nil {
			return strings.TrimPrefix(strings.TrimPrefix(cause, "transport: "), "Error while dialing: ")
		}
	}
	if _, cause, found := strings.Cut(text, "code = Unavailable desc = "); found {
		return cause
	}
	return text
}

// transportHint covers the failures whose text does not show the cause: a server just hangs up on a
// client that speaks plain text to TLS.
func (f *ServerFlags) transportHint() string {
	if f.symptom == nil {
		return ""
	}
	symptom := f.symptom()
	switch hungUp := symptom == remote.HungUp; {
	case hungUp && !f.usesTLS():
		return "; if the server uses TLS, add --tls or --tls-ca"
	case hungUp && f.tlsCert == "":
		return "; if the server demands a client certificate, add --tls-cert and --tls-key"
	case hungUp:
		return "; the server may have refused the client certificate"
	case symptom == remote.NotTLS:
		return "; if the server does not use TLS, leave out the --tls flags"
	case symptom == remote.UnknownAuthority:
		return "; name its authority with --tls-ca"
	}
	return ""
}
