package commands

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"path/filepath"
	"slices"
	"sync"
	"sync/atomic"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/resbisim/resbisim/cmd/resbisim/internal/client"
	"github.com/resbisim/resbisim/cmd/resbisim/internal/questions"
	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
)

// answer is what became of a question: a result, or an error.
type answer struct {
	questions.Question
	result          *pb.Result
	certificateFile string
	err             error
}

// unexpected reports whether there is a verdict, and the row expected the other.
func (a answer) unexpected() bool {
	verdict := a.result.GetVerdict()
	decided := verdict == pb.Verdict_VERDICT_EQUIVALENT || verdict == pb.Verdict_VERDICT_NOT_EQUIVALENT
	return decided && a.Expected != pb.Verdict_VERDICT_UNSPECIFIED && verdict != a.Expected
}

// errAbandoned marks the questions that were given up because another found the servers unusable.
var errAbandoned = errors.New("not answered")

// answers yields an answer for every question, in order, even after an interruption. The workers run
// ahead of a slow question, and tell done of each answer as soon as they have it.
func (c *batchCommand) answers(s *client.Session, all []questions.Question, done func(answer)) iter.Seq[answer] {
	return func(yield func(answer) bool) {
		slots := make([]chan answer, len(all))
		for i := range slots {
			slots[i] = make(chan answer, 1)
		}
		ctx, abandon := context.WithCancelCause(s.Ctx)
		var workers sync.WaitGroup
		defer workers.Wait()
		defer abandon(errAbandoned)
		var taken atomic.Int64
		for range min(c.workers(), len(all)) {
			workers.Go(func() {
				for i := taken.Add(1) - 1; i < int64(len(all)); i = taken.Add(1) - 1 {
					a := c.answer(ctx, abandon, s, all[i])
					done(a)
					slots[i] <- a
				}
			})
		}
		for _, slot := range slots {
			if !yield(<-slot) {
				return
			}
		}
	}
}

// columnNames is argumentNames for a batch, whose columns are named as the fields are.
var columnNames = map[string]string{"file": "", "first_file": "", "second_file": ""}

func (c *batchCommand) answer(
	ctx context.Context, abandon context.CancelCauseFunc, s *client.Session, q questions.Question,
) answer {
	a := answer{Question: q, err: q.Err}
	if a.err != nil {
		return a
	}
	a.result, a.err = c.ask(ctx, s.Client, q)
	switch code := status.Code(a.err); {
	case s.Interrupted(a.err):
		a.result, a.err = client.InterruptedResult(c.asked(q), nil), nil
	case code == codes.Canceled && ctx.Err() != nil:
		a.err = context.Cause(ctx)
	case code == codes.Unavailable || code == codes.Unauthenticated:
		// The call has used up its tries, and each of the other questions would only do the same.
		a.err = c.server.Explain(a.err, columnNames)
		abandon(fmt.Errorf("%w: %w", errAbandoned, a.err))
	case a.err != nil:
		a.err = c.server.Explain(a.err, columnNames)
	case c.certificates != "" && a.result.GetVerdict() != pb.Verdict_VERDICT_UNKNOWN:
		a.err = client.Output(c.certificatePath(q)).WriteCertificate(a.result.GetCertificate())
		if a.err == nil {
			a.certificateFile = c.certificatePath(q)
		}
		a.result.Certificate = nil
	}
	return a
}

// asked fills in from the flags what the row leaves open of its question.
func (c *batchCommand) asked(q questions.Question) *pb.Result {
	weak := *cmp.Or(q.Weak, &c.question.weak)
	if q.Compares() {
		return &pb.Result{Relation: pb.Relation_RELATION_BISIMILARITY, Weak: weak, Finish: *cmp.Or(q.Finish, &c.finish)}
	}
	return &pb.Result{
		Relation: cmp.Or(q.Request.GetRelation(), c.question.relation),
		Depth:    cmp.Or(q.Request.Depth, c.question.depth),
		Weak:     weak,
	}
}

func (c *batchCommand) budgetOf(q questions.Question) *pb.Budget {
	row, flags := q.Request.GetBudget(), c.budget.Message(client.UnattendedTime)
	return &pb.Budget{
		Time:        cmp.Or(row.GetTime(), flags.GetTime()),
		Nodes:       cmp.Or(row.GetNodes(), flags.GetNodes()),
		MemoryBytes: cmp.Or(row.GetMemoryBytes(), flags.GetMemoryBytes()),
	}
}

func (c *batchCommand) ask(
	ctx context.Context, service pb.TableauServiceClient, q questions.Question,
) (*pb.Result, error) {
	switch {
	case ctx.Err() != nil:
		return nil, status.FromContextError(ctx.Err()).Err()
	case q.Compares():
		return c.compare(ctx, service, q)
	default:
		return c.decide(ctx, service, q)
	}
}

func (c *batchCommand) compare(
	ctx context.Context, service pb.TableauServiceClient, q questions.Question,
) (*pb.Result, error) {
	files, err := c.net.ReadAll(c.netPath(q.First), c.netPath(q.Second))
	if err != nil {
		return nil, err
	}
	asked := c.asked(q)
	search := client.Comparing(&pb.CompareRequest{
		First:            &pb.CompareRequest_FirstFile{FirstFile: files[0]},
		Second:           &pb.CompareRequest_SecondFile{SecondFile: files[1]},
		Relabel:          slices.Concat(q.Request.GetRelabel(), c.net.Relabel),
		Weak:             asked.GetWeak(),
		Finish:           asked.GetFinish(),
		Budget:           c.budgetOf(q),
		OmitCertificate:  c.certificates == "",
		MaxResponseBytes: client.AnySize,
	})
	return search(ctx, service, pb.Events_EVENTS_NONE, nil)
}

func (c *batchCommand) decide(
	ctx context.Context, service pb.TableauServiceClient, q questions.Question,
) (*pb.Result, error) {
	row, asked := q.Request, c.asked(q)
	request := &pb.DecideRequest{
		Source:           row.GetSource(),
		Relabel:          slices.Concat(row.GetRelabel(), c.net.Relabel),
		Left:             row.GetLeft(),
		Right:            row.GetRight(),
		Relation:         asked.GetRelation(),
		Depth:            asked.Depth,
		Weak:             asked.GetWeak(),
		Strategy:         cmp.Or(row.GetStrategy(), c.question.strategy),
		Budget:           c.budgetOf(q),
		OmitCertificate:  c.certificates == "",
		MaxResponseBytes: client.AnySize,
	}
	if q.NetPath != "" {
		file, err := c.net.Read(c.netPath(q.NetPath))
		if err != nil {
			return nil, err
		}
		request.Source = &pb.DecideRequest_File{File: file}
	}
	response, err := service.Decide(ctx, request)
	if err == nil && response.GetResult() == nil {
		err = client.ErrNoResult
	}
	return response.GetResult(), err
}

// netPath never gives standard input, which one question at most could read.
func (c *batchCommand) netPath(path string) string {
	if !filepath.IsAbs(path) {
		path = c.folder + path // Join would cancel ".." against a folder that may be a link
	}
	if path == client.StandardStream {
		return "./-"
	}
	return path
}
