package commands

import (
	"encoding/json"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/resbisim/resbisim/cmd/resbisim/internal/apijson"
	"github.com/resbisim/resbisim/cmd/resbisim/internal/cli"
	"github.com/resbisim/resbisim/cmd/resbisim/internal/client"
	"github.com/resbisim/resbisim/cmd/resbisim/internal/console"
	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/internal/wording"
)

// batchReport prints a batch's answers, and counts them.
type batchReport struct {
	*client.Session
	file   string
	total  int
	warned map[string]bool // a net's warnings come with each question about it

	unexpected int // verdicts that differ from their rows' expectations

	mutex  sync.Mutex
	counts map[cli.ExitCode]int // by what check would have returned
}

func newBatchReport(s *client.Session, file string, total int) *batchReport {
	return &batchReport{Session: s, file: file, total: total, warned: map[string]bool{}, counts: map[cli.ExitCode]int{}}
}

func (r *batchReport) count(a answer) {
	code, _ := judge(a.result.GetVerdict())
	if a.err != nil {
		code = cli.ExitFailure
	}
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.counts[code]++
}

var verdictWords = map[pb.Verdict]string{
	pb.Verdict_VERDICT_EQUIVALENT:     "equivalent",
	pb.Verdict_VERDICT_NOT_EQUIVALENT: "not equivalent",
}

func (r *batchReport) print(a answer) error {
	line, err := a.json()
	if err != nil {
		return err
	}
	r.PrintJSON(line)
	if a.err != nil && !errors.Is(a.err, errAbandoned) {
		r.Notef("resbisim: %s: line %d: %v", r.file, a.Line, a.err)
	}
	if a.unexpected() {
		r.unexpected++
		verdict := verdictWords[a.result.GetVerdict()]
		r.Notef("%s: line %d: the verdict is %s, which was not expected", r.file, a.Line, verdict)
	}
	for _, warning := range a.result.GetWarnings() {
		if !r.warned[warning] {
			r.warned[warning] = true
			r.Warn(fmt.Sprintf("%s: line %d: %s", r.file, a.Line, warning))
		}
	}
	return r.Flush()
}

// json writes the fields of the Result, as check --json does, behind those that say which row it is for.
func (a answer) json() ([]byte, error) {
	row := struct {
		Line            int    `json:"line"`
		ID              string `json:"id,omitempty"`
		Net             string `json:"net,omitempty"`
		First           string `json:"first,omitempty"`
		Second          string `json:"second,omitempty"`
		Expected        string `json:"expected,omitempty"`
		CertificateFile string `json:"certificateFile,omitempty"`
		Error           string `json:"error,omitempty"`
	}{Line: a.Line, ID: a.ID, Net: a.NetPath, First: a.First, Second: a.Second, CertificateFile: a.certificateFile}
	if a.Expected != pb.Verdict_VERDICT_UNSPECIFIED {
		row.Expected = a.Expected.String()
	}
	if a.err != nil {
		row.Error = a.err.Error()
	}
	line, err := json.Marshal(row)
	if err != nil || a.result.GetVerdict() == pb.Verdict_VERDICT_UNSPECIFIED {
		return line, err
	}
	result, err := apijson.Marshal(a.result)
	if err != nil {
		return nil, err
	}
	line[len(line)-1] = ','
	return append(line, result[1:]...), nil
}

func (r *batchReport) tally() (done int, text string) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	for _, count := range r.counts {
		done += count
	}
	return done, fmt.Sprintf("in %s: %d equivalent, %d not equivalent, %d unknown, %d failed",
		console.Seconds(time.Since(r.Started)),
		r.counts[cli.ExitYes], r.counts[cli.ExitNo], r.counts[cli.ExitUnknown], r.counts[cli.ExitFailure])
}

func (r *batchReport) status() string {
	done, text := r.tally()
	return fmt.Sprintf("%d of %d %s", done, r.total, text)
}

// finish takes a no for an answer like any other, unless its row expected a yes.
func (r *batchReport) finish() cli.ExitCode {
	_, text := r.tally()
	if r.Ctx.Err() != nil {
		r.Notef("Interrupted. The questions that were left count as unknown.")
	}
	r.Notef("%s %s.", wording.Count(r.total, "question"), text)
	if r.unexpected > 0 {
		r.Notef("Not as expected: %s.", wording.Count(r.unexpected, "verdict"))
	}
	switch {
	case r.counts[cli.ExitFailure] > 0:
		return cli.ExitFailure
	case r.unexpected > 0:
		return cli.ExitNo
	case r.counts[cli.ExitUnknown] > 0:
		return cli.ExitUnknown
	default:
		return cli.ExitYes
	}
}
