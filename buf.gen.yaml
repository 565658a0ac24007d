# The plugins come from .ci/tools, which pins their versions.
version: v2
clean: true
plugins:
  - local: protoc-gen-go
    out: gen
    opt: paths=source_relative
  - local: protoc-gen-go-grpc
    out: gen
    opt: paths=source_relative
  # Apart from gen/, so that a Go client does not import the gateway.
  - local: protoc-gen-grpc-gateway
    out: service/web/internal/gateway
    opt: [paths=source_relative, generate_unbound_methods=true, standalone=true]
