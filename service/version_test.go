package service

import (
	"fmt"
	"strings"
	"testing"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/status"

	"github.com/resbisim/resbisim/internal/apicert"
)

func TestAQuestionOfTheFirstReleaseGetsItsFormatUnlessTheClientReadsMore(t *testing.T) {
	var text strings.Builder
	const size = 3000 // enough for a proof by twins
	for i := range size {
		fmt.Fprintf(&text, "tr a%[1]d : l%[1]d p%[1]d -> p%[2]d\ntr b%[1]d : l%[1]d q%[1]d -> q%[2]d\n", i, (i+1)%size)
	}
	f, request := start(t), question(textFile(text.String()), "p0", "q0")
	for header, want := range map[string]uint32{"": 1, "1": 1, "2": 2, "7": 2, "two": 0} {
		ctx := t.Context()
		if header != "" {
			ctx = metadata.AppendToOutgoingContext(ctx, apicert.VersionHeader, header)
		}
		response, err := f.Decide(ctx, request)
		got := response.GetResult().GetCertificate().GetVersion()
		if got != want || (want == 0) != (status.Code(err) == codes.InvalidArgument) {
			t.Errorf("with %q: got version %d and %v, want %d", header, got, err, want)
		}
	}
}
