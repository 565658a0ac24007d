package service

import (
	"strconv"

	"google.golang.org/grpc/metadata"

	"github.com/resbisim/resbisim/internal/apicert"
	"github.com/resbisim/resbisim/tableau/proof"
)

// readableVersion returns the latest format of certificates that the client reads. One that does not say
// may have been built against the first release.
func (c *call) readableVersion(request searchRequest) (uint32, error) {
	values := metadata.ValueFromIncomingContext(c.stream.Context(), apicert.VersionHeader)
	switch {
	case request.GetOmitCertificate():
		return proof.LatestVersion, nil
	case len(values) == 0:
		return proof.Version, nil
	}
	version, err := strconv.ParseUint(values[0], 10, 32)
	if err != nil || version == 0 {
		return 0, invalidf(apicert.VersionHeader, "%.20q is no format version; give a number such as %d",
			values[0], proof.LatestVersion)
	}
	return uint32(version), nil
}
