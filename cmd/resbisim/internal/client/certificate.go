package client

import (
	"cmp"
	"fmt"
	"io"

	"github.com/spf13/cobra"
	"google.golang.org/protobuf/proto"

	"github.com/resbisim/resbisim/cmd/resbisim/internal/apijson"
	"github.com/resbisim/resbisim/cmd/resbisim/internal/cli"
	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
)

// CertificateFlag adds --certificate.
func CertificateFlag(command *cobra.Command, o *Output) {
	o.Declare(command, "certificate", "", "write the proof to this `file`, for 'resbisim verify'")
}

// AppendPart rebuilds a streamed certificate. It is proto.Merge without the copying of every row.
func AppendPart(whole, part *pb.Certificate) *pb.Certificate {
	if whole == nil || part == nil {
		return cmp.Or(whole, part)
	}
	whole.Claims = append(whole.Claims, part.Claims...)
	whole.Lemmas = append(whole.Lemmas, part.Lemmas...)
	whole.Answers = append(whole.Answers, part.Answers...)
	whole.Formulas = append(whole.Formulas, part.Formulas...)
	part.Claims, part.Lemmas, part.Answers, part.Formulas = nil, nil, nil, nil
	proto.Merge(whole, part)
	return whole
}

// WriteCertificate writes a certificate as JSON.
func (o Output) WriteCertificate(certificate *pb.Certificate) error {
	if certificate == nil {
		return fmt.Errorf("the server sent no certificate, so %s was not written", o)
	}
	return o.Write(func(w io.Writer) error { return apijson.WriteCertificate(w, certificate) })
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
