package main

import (
	"strconv"

	"github.com/spf13/cobra"

	"github.com/resbisim/resbisim/cmd/resbisim/internal/console"
	"github.com/resbisim/resbisim/cmd/resbisim/internal/words"
	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
)

type levelCommand struct {
	relation    pb.Relation
	certificate output
	json        bool
	budget      budgetFlags
	net         netFlags
	server      serverFlags
}

func newLevelCommand() *cobra.Command {
	var c levelCommand
	command := &cobra.Command{
		Use:   "level NET LEFT RIGHT",
		Short: "Find for how many firings two resources stay equivalent",
		Long: `Find for how many firings two resources stay equivalent.

The first line is the number, "infinite", or "unknown". When a budget ends,
the bounds that were reached follow it.
Exit codes: 0 the level is known, 2 failure, 3 only bounds are known.`,
		Example:           "  resbisim level shop.pnml ten five",
		Args:              pairOperands,
		ValidArgsFunction: c.net.completePair,
		RunE: func(command *cobra.Command, args []string) error {
			return c.server.runOnNet(command, &c.net, args[0], func(s *session, file *pb.NetFile) error {
				return c.run(s, args[0], c.request(file, args[1], args[2]))
			})
		},
	}
	enumFlag(command, "relation", words.Relations, &c.relation, []string{"resource-bisimilarity", "bisimilarity"})
	certificateFlag(command, &c.certificate)
	jsonFlag(command, &c.json)
	c.budget.declare(command, "never, but 10s for bisimilarity")
	c.net.declare(command)
	c.server.declare(command)
	return command
}

func (c *levelCommand) request(file *pb.NetFile, left, right string) *pb.LevelRequest {
	return &pb.LevelRequest{
		Source:           &pb.LevelRequest_File{File: file},
		Relabel:          c.net.relabel,
		Left:             resource(left),
		Right:            resource(right),
		Relation:         c.relation,
		Budget:           c.budget.message(defaultTime(c.relation, nil)),
		OmitCertificate:  c.certificate == "",
		MaxResponseBytes: anySize,
	}
}

func (c *levelCommand) run(s *session, path string, request *pb.LevelRequest) error {
	if err := s.reserve(c.certificate, path); err != nil {
		return err
	}
	response, err := wait(s, "Searching", s.client.Level, request)
	if s.interrupted(err) {
		response = interruptedLevel(s.progress())
	} else if err != nil {
		return err
	}
	certificate := response.GetCertificate()
	response.Certificate = nil
	code, style, headline := describeLevel(response)
	s.Warn(response.GetWarnings()...)
	if !c.json {
		s.printExplanation(style, append([]string{headline}, response.GetExplanation().GetLines()...))
	} else if err := s.printMessage(response); err != nil {
		return err
	}
	if code == exitUnknown {
		s.noteStop(response.GetReason(), response.GetStatistics())
	}
	return s.saveCertificate(c.certificate, certificate, code)
}

// describeLevel never puts a bound on the first line, where a script would take it for the level.
func describeLevel(response *pb.LevelResponse) (exitCode, console.Style, string) {
	switch response.GetKind() {
	case pb.LevelKind_LEVEL_KIND_EXACT:
		return exitYes, console.Strong, strconv.FormatInt(response.GetAtLeast(), 10)
	case pb.LevelKind_LEVEL_KIND_INFINITE:
		return exitYes, console.Good, "infinite"
	default:
		return exitUnknown, console.Unsure, "unknown"
	}
}

func interruptedLevel(work *progress) *pb.LevelResponse {
	return &pb.LevelResponse{
		Kind:        pb.LevelKind_LEVEL_KIND_BOUNDS,
		AtLeast:     new(int64(0)), // every pair is equivalent to depth 0
		Reason:      pb.Reason_REASON_CANCELLED,
		Explanation: &pb.Explanation{Lines: []string{"The search was interrupted. Stop it with --timeout instead to get bounds."}},
		Statistics:  work.statistics(),
	}
}
