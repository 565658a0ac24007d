package web

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"strconv"

	"github.com/grpc-ecosystem/grpc-gateway/v2/runtime"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/encoding/protojson"

	"github.com/resbisim/resbisim/internal/refusal"
	"github.com/resbisim/resbisim/service/internal/door"
)

// refuser writes errors. It logs and counts those that the gRPC server has not seen.
type refuser struct{ door *door.Door }

// refuse turns a request away before it has become a call.
func (f refuser) refuse(w http.ResponseWriter, r *http.Request, err error) {
	f.record(r, err)
	writeStatus(w, httpStatus(err), err)
}

func (f refuser) record(r *http.Request, err error) {
	f.door.Refused(door.Web, r.RemoteAddr, string(refusal.Of(err)),
		fmt.Sprintf("%.300s", status.Convert(err).Message()))
}

func (f refuser) demandPost(w http.ResponseWriter, r *http.Request) {
	w.Header().Set("Allow", http.MethodPost)
	f.refuse(w, r, refusal.WrongMethod.Err("an RPC is a POST, with its request as JSON"))
}

// ownError is a refusal of a picture that did not come from the gRPC server.
type ownError struct{ error }

func (e ownError) Unwrap() error { return e.error }

// writeError takes the errors of calls, and the gateway's own: a path or JSON that it cannot read.
func (f refuser) writeError(
	_ context.Context, _ *runtime.ServeMux, _ runtime.Marshaler, w http.ResponseWriter, r *http.Request, err error,
) {
	code := status.Code(err)
	if own, isOwn := errors.AsType[ownError](err); isOwn {
		err = own.error
		f.record(r, err)
	} else if refusal.Of(err) == "" && (code == codes.InvalidArgument || code == codes.NotFound) {
		// The reason is added, and the code is kept.
		withReason := status.Convert(refusal.InvalidRequest.Err(status.Convert(err).Message())).Proto()
		withReason.Code = int32(code)
		err = status.ErrorProto(withReason)
		f.record(r, err)
	}
	writeStatus(w, runtime.HTTPStatusFromCode(code), err)
}

// httpStatus is for refusals that HTTP has a closer word for than their gRPC code gives.
func httpStatus(err error) int {
	switch refusal.Of(err) {
	case refusal.RequestTooLarge:
		return http.StatusRequestEntityTooLarge
	case refusal.SlowRequest:
		return http.StatusRequestTimeout
	case refusal.WrongMethod:
		return http.StatusMethodNotAllowed
	default:
		return runtime.HTTPStatusFromCode(status.Code(err))
	}
}

// addAdvice sets the headers that HTTP asks for with some statuses.
func addAdvice(header http.Header, httpStatus int) {
	switch httpStatus {
	case http.StatusUnauthorized:
		header.Set("WWW-Authenticate", "Bearer")
	case http.StatusTooManyRequests, http.StatusServiceUnavailable:
		header.Set("Retry-After", strconv.Itoa(int(refusal.RetryDelay.Seconds())))
	}
}

// writeStatus answers with a google.rpc.Status in JSON.
func writeStatus(w http.ResponseWriter, httpStatus int, err error) {
	w.Header().Set("Content-Type", "application/json")
	addAdvice(w.Header(), httpStatus)
	w.WriteHeader(httpStatus)
	body, _ := protojson.Marshal(status.Convert(err).Proto()) // the status line says enough if this fails
	_, _ = w.Write(body)
}
