package main

import (
	"cmp"
	"fmt"
	"io"

	"github.com/spf13/cobra"
	"google.golang.org/protobuf/proto"

	"github.com/resbisim/resbisim/cmd/resbisim/internal/apijson"
	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
)

func certificateFlag(command *cobra.Command, o *output) {
	o.declare(command, "certificate", "", "write the proof to this `file`, for 'resbisim verify'")
}

// appendPart rebuilds a streamed certificate. It is proto.Merge without the copying of every row.
func appendPart(whole, part *pb.Certificate) *pb.Certificate {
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

func (o output) writeCertificate(certificate *pb.Certificate) error {
	if certificate == nil {
		return fmt.Errorf("the server sent no certificate, so %s was not written", o)
	}
	return o.write(func(w io.Writer) error { return apijson.WriteCertificate(w, certificate) })
}

// saveCertificate writes the certificate if it was asked for, and returns how the command ends. Only
// an unknown result may lack one.
func (s *session) saveCertificate(to output, certificate *pb.Certificate, code exitCode) error {
	switch {
	case to == "":
	case certificate == nil && code == exitUnknown:
		s.Warn(fmt.Sprintf("there is no certificate, so %s was not written", to))
	default:
		if err := to.writeCertificate(certificate); err != nil {
			return err
		}
	}
	return code.orNil()
}
