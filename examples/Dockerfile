# From the root of the repository:
#   docker build -f examples/Dockerfile --build-arg VERSION=v1.0.0 -t resbisim:v1.0.0 .
#   docker run -e RESBISIM_TOKEN -p 127.0.0.1:50051:50051 resbisim:v1.0.0

FROM --platform=$BUILDPLATFORM golang:1.26 AS build
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY . .
ARG TARGETARCH VERSION
RUN CGO_ENABLED=0 GOARCH=$TARGETARCH go build -trimpath -buildvcs=false \
    -ldflags "-s -w -X main.version=$VERSION" -o /resbisim ./cmd/resbisim

FROM scratch
# The authorities that the client's --tls trusts.
COPY --from=build /etc/ssl/certs/ca-certificates.crt /etc/ssl/certs/
COPY --from=build /resbisim /resbisim
USER 65532:65532
# This is beyond loopback, so the server will not start without a token or client certificates.
ENV RESBISIM_LISTEN=:50051
EXPOSE 50051
ENTRYPOINT ["/resbisim"]
CMD ["serve"]
