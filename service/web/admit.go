package web

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	"math"
	"net/http"
	"os"
	"runtime"
	"strings"

	"golang.org/x/sync/semaphore"
	"google.golang.org/grpc/codes"

	"github.com/resbisim/resbisim/service"
	"github.com/resbisim/resbisim/service/internal/secret"
)

// smallBody is what gRPC lets a call send before it has a slot.
const smallBody = 64 << 10

// admission bounds the memory that request bodies take. The gRPC server reads a request only when it
// is authenticated and has a slot, but the gateway must decode all of one before it can call at all.
type admission struct {
	limits   service.Limits
	token    string
	maxBytes int64
	room     *semaphore.Weighted // in bytes: a body of the largest size for each slot
	next     http.Handler
}

func newAdmission(config service.Config, next http.Handler) admission {
	maxBytes := int64(cmp.Or(config.Limits.MaxRequestBytes, math.MaxInt32))
	slots := int64(cmp.Or(config.Limits.MaxSearches, runtime.GOMAXPROCS(0)))
	return admission{
		config.Limits, config.Token, maxBytes, semaphore.NewWeighted(maxBytes * min(slots, math.MaxInt32)), next,
	}
}

func (a admission) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	if !a.hasToken(r) {
		// The server refuses, logs and counts the call. Its body is not worth reading.
		a.forward(w, r, nil)
		return
	}
	if r.ContentLength > a.maxBytes {
		a.refuseSize(w)
		return
	}
	body, release, err := a.read(w, r)
	defer release()
	switch _, tooLarge := errors.AsType[*http.MaxBytesError](err); {
	case tooLarge:
		a.refuseSize(w)
	case errors.Is(err, errNoRoom):
		refuse(w, http.StatusTooManyRequests, codes.ResourceExhausted, "%v", err)
	case errors.Is(err, os.ErrDeadlineExceeded):
		refuse(w, http.StatusRequestTimeout, codes.DeadlineExceeded, "the request did not arrive in time")
	case err != nil:
		refuse(w, http.StatusBadRequest, codes.InvalidArgument, "reading the request: %v", err)
	case a.limits.MaxMemory > 0 && decodedSize(body) > int64(a.limits.MaxMemory):
		refuse(w, http.StatusRequestEntityTooLarge, codes.ResourceExhausted,
			"decoding the request would take more than the server's limit of %d bytes", a.limits.MaxMemory)
	default:
		a.forward(w, r, body)
	}
}

// hasToken grants nothing: the gRPC server checks the token again.
func (a admission) hasToken(r *http.Request) bool {
	scheme, token, _ := strings.Cut(r.Header.Get("Authorization"), " ")
	return a.token == "" || strings.EqualFold(scheme, "bearer") && secret.Equal(token, a.token)
}

var errNoRoom = errors.New("the server is full of large requests")

// read takes room only for what has arrived, so a client cannot hold it with a promise.
func (a admission) read(w http.ResponseWriter, r *http.Request) (data []byte, release func(), err error) {
	var body bytes.Buffer
	var held int64
	release = func() { a.room.Release(held) }
	for source := http.MaxBytesReader(w, r.Body, a.maxBytes); ; held += smallBody {
		if _, err := io.CopyN(&body, source, smallBody); errors.Is(err, io.EOF) {
			return body.Bytes(), release, nil
		} else if err != nil {
			return nil, release, err
		}
		if !a.room.TryAcquire(smallBody) {
			return nil, release, errNoRoom
		}
	}
}

func (a admission) refuseSize(w http.ResponseWriter) {
	refuse(w, http.StatusRequestEntityTooLarge, codes.ResourceExhausted,
		"the request is larger than the server's limit of %d bytes", a.maxBytes)
}

func (a admission) forward(w http.ResponseWriter, r *http.Request, body []byte) {
	ctx, cancel := context.WithCancel(r.Context())
	defer cancel()
	paced, call := pacedWriter{w, a.limits.TransferTimeout, cancel}, r.WithContext(ctx)
	paced.liftDeadline()
	call.Body = io.NopCloser(bytes.NewReader(body))
	a.next.ServeHTTP(paced, call)
}

// decodedSize estimates the memory for a request, in which `{}` becomes a whole message.
func decodedSize(body []byte) int64 {
	const bytesPerObject, bytesPerElement = 100, 24
	objects, elements := bytes.Count(body, []byte("{")), bytes.Count(body, []byte(","))
	return int64(len(body)) + bytesPerObject*int64(objects) + bytesPerElement*int64(elements)
}
