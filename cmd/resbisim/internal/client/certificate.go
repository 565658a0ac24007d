package client

import (
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/resbisim/resbisim/cmd/resbisim/internal/cli"
	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/internal/apicert"
)

// CertificateFlag adds --certificate.
func CertificateFlag(command *cobra.Command, o *Output) {
	o.Declare(command, "certificate", "", "write the proof to this `file`, for 'resbisim verify'")
}

// WriteCertificate writes a certificate as JSON.
func (o Output) WriteCertificate(certificate *pb.Certificate) error {
	if certificate == nil {
		return fmt.Errorf("the server sent no certificate, so %s was not written", o)
	}
	return o.Write(func(w io.Writer) error { return apicert.Write(w, certificate) })
}

// SaveCertificate writes the certificate if it was asked for, and returns how the command ends. Only
// an unknown result may lack one.
func (s *Session) SaveCertificate(to Output, certificate *pb.Certificate, code cli.ExitCode) error {
	switch {
	case to == "":
	case certificate == nil && code == cli.ExitUnknown:
		s.Warn(fmt.Sprintf("there is no certificate, so %s was not written", to))
	default:
		if err := to.WriteCertificate(certificate); err != nil {
			return err
		}
	}
	return code.OrNil()
}
