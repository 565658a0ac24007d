package web

import (
	"context"
	"net/http"
	"time"
)

// pacedWriter gives up on a client that stops reading, however long the response as a whole may take.
//
// It cancels the call where it could return an error. A client that leaves is no fault, but the
// gateway would print one on standard error, outside the server's log.
type pacedWriter struct {
	http.ResponseWriter
	timeout time.Duration // for one write; zero means none
	cancel  context.CancelFunc
}

// Write flushes, so that nothing is left to send once the deadline is lifted.
func (w pacedWriter) Write(data []byte) (int, error) {
	control := http.NewResponseController(w.ResponseWriter)
	if w.timeout > 0 {
		_ = control.SetWriteDeadline(time.Now().Add(w.timeout)) // if it fails, so does the write
		defer w.liftDeadline()
	}
	if _, err := w.ResponseWriter.Write(data); err != nil || control.Flush() != nil {
		w.cancel()
	}
	return len(data), nil
}

// WriteHeader sees the errors of streams too, which the gateway writes without its error handler.
func (w pacedWriter) WriteHeader(httpStatus int) {
	addAdvice(w.Header(), httpStatus)
	w.ResponseWriter.WriteHeader(httpStatus)
}

// Flush has nothing left to do.
func (pacedWriter) Flush() {}

func (w pacedWriter) liftDeadline() {
	// it fails only if the client has gone
	_ = http.NewResponseController(w.ResponseWriter).SetWriteDeadline(time.Time{})
}
