package web

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"net/http"
	"os"
	"runtime"
	"strings"

	"golang.org/x/sync/semaphore"

	"github.com/resbisim/resbisim/internal/refusal"
	"github.com/resbisim/resbisim/service"
	"github.com/resbisim/resbisim/service/internal/door"
)

// smallBody is what gRPC lets a call send before it has a slot.
const smallBody = 64 << 10

// admission bounds the memory that request bodies take. The gRPC server reads a request only when it
// is authenticated and has a slot, but the gateway must decode all of one before it can call at all.
type admission struct {
	refuser
	limits   service.Limits
	maxBytes int64
	room     *semaphore.Weighted // in bytes: a body of the largest size for each slot
	decoded  *semaphore.Weighted // in bytes: a call's limit on memory for each slot
	next     http.Handler
}

func newAdmission(limits service.Limits, refuser refuser, next http.Handler) admission {
	slots := int64(cmp.Or(limits.MaxSearches, runtime.GOMAXPROCS(0)))
	forEachSlot := func(bytes int64) *semaphore.Weighted {
		return semaphore.NewWeighted(min(bytes, math.MaxInt64/slots) * slots)
	}
	maxBytes := int64(cmp.Or(limits.MaxRequestBytes, math.MaxInt32))
	maxMemory := int64(cmp.Or(limits.MaxMemory, math.MaxInt64))
	return admission{refuser, limits, maxBytes, forEachSlot(maxBytes), forEachSlot(maxMemory), next}
}

func (a admission) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	if !hasToken(a.door, r) {
		// The server refuses, logs and counts the call. Its body is not worth reading.
		a.forward(w, r, nil)
		return
	}
	body, release, err := a.read(w, r)
	defer release()
	size := decodedSize(body)
	switch _, tooLarge := errors.AsType[*http.MaxBytesError](err); {
	case tooLarge:
		a.refuse(w, r, refusal.RequestTooLarge.Err(
			fmt.Sprintf("the request is larger than the server's limit of %d bytes", a.maxBytes)))
	case errors.Is(err, errNoRoom):
		a.refuse(w, r, refusal.ServerFull.Err(errNoRoom.Error()))
	case errors.Is(err, os.ErrDeadlineExceeded):
		a.refuse(w, r, refusal.SlowRequest.Err("the request did not arrive in time"))
	case err != nil:
		a.refuse(w, r, refusal.InvalidRequest.Err("reading the request: "+err.Error()))
	case a.limits.MaxMemory > 0 && size > int64(a.limits.MaxMemory):
		a.refuse(w, r, refusal.RequestTooLarge.Err(
			fmt.Sprintf("decoding the request would take more than the server's limit of %d bytes",
				a.limits.MaxMemory)))
	case !a.decoded.TryAcquire(size):
		a.refuse(w, r, refusal.ServerFull.Err(errNoRoom.Error()))
	default:
		defer a.decoded.Release(size)
		a.forward(w, r, body)
	}
}

// hasToken grants nothing: the gRPC server checks the token again.
func hasToken(d *door.Door, r *http.Request) bool {
	scheme, token, _ := strings.Cut(r.Header.Get("Authorization"), " ")
	if !strings.EqualFold(scheme, "bearer") {
		token = ""
	}
	_, accepted := d.Accepts(token)
	return accepted
}

var errNoRoom = errors.New("the server is full of large requests")

// read takes room only for what has arrived, so a client cannot hold it with a promise.
func (a admission) read(w http.ResponseWriter, r *http.Request) (data []byte, release func(), err error) {
	var body bytes.Buffer
	var held int64
	release = func() { a.room.Release(held) }
	if r.ContentLength > a.maxBytes {
		return nil, release, &http.MaxBytesError{Limit: a.maxBytes}
	}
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
