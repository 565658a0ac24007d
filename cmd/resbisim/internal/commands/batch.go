package commands

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"time"

	"github.com/spf13/cobra"

	"github.com/resbisim/resbisim/cmd/resbisim/internal/cli"
	"github.com/resbisim/resbisim/cmd/resbisim/internal/client"
	"github.com/resbisim/resbisim/cmd/resbisim/internal/questions"
	"github.com/resbisim/resbisim/cmd/resbisim/internal/safefile"
)

const (
	// batchPatience outlasts the restart of a server, and the 30 s for which a cluster's DNS may cache a name.
	batchPatience = 45 * time.Second
	// remoteJobs is a guess at the cores behind an address. A server queues what it cannot start.
	remoteJobs = 8
)

type batchCommand struct {
	question       questionFlags
	finish, expect bool
	certificates   string
	jobs           int64
	budget         client.BudgetFlags
	net            client.NetFlags
	server         client.ServerFlags

	folder string // of the batch file, with its final separator
}

// Batch returns the command "batch".
func Batch() *cobra.Command {
	var c batchCommand
	command := &cobra.Command{
		Use:   "batch FILE",
		Short: "Answer many questions, on all cores or on several servers",
		Long: `Answer many questions, and print a line of JSON for each, in their order.

FILE is a table, or JSON Lines, or - for standard input. A row has the columns
net, left and right, as for check, or first and second, as for compare. A net's
path is relative to FILE. The optional columns are id, relation, weak, finish,
depth, strategy, timeout, relabel, hide and expect. Flags apply to each
question, unless its row says otherwise. The column weak needs --weak, unless
some row compares nets.
Exit codes: 0 all were decided, 1 some verdict is not as expected,
2 some row failed, 3 some answer is unknown.`,
		Example: `  resbisim batch questions.tsv --certificates proofs > answers.jsonl
  resbisim batch questions.jsonl --server node1:50051,node2:50051`,
		Args: cli.Operands("FILE"),
		RunE: func(command *cobra.Command, args []string) error {
			batch, err := c.read(args[0])
			if err != nil {
				return err
			}
			return c.server.Run(command, func(s *client.Session) error {
				return c.run(s, client.InputName(args[0]), batch)
			})
		},
	}
	c.declare(command)
	return command
}

func (c *batchCommand) declare(command *cobra.Command) {
	flags := command.Flags()
	c.question.declare(command)
	finishFlag(command, &c.finish)
	flags.BoolVar(&c.expect, "expect", false, "exit with 1 if a verdict differs from its row's column expect")
	flags.StringVar(&c.certificates, "certificates", "", "write each proof into this `folder`, as line-N.json")
	cobra.CheckErr(command.MarkFlagDirname("certificates"))
	cli.PositiveFlag(command, "jobs", &c.jobs,
		fmt.Sprintf("ask `N` questions at once (default one for each core, or %d for each address)", remoteJobs))
	flags.Bool("json", true, "print the results as JSON, as always")
	cobra.CheckErr(flags.MarkHidden("json"))
	c.budget.Declare(command, "10s for each question")
	c.net.Declare(command)
	c.server.Declare(command)
	c.server.Patience = batchPatience
	command.PreRun = func(*cobra.Command, []string) {
		client.LimitHeap(min(c.workers(), runtime.GOMAXPROCS(0)), c.budget.Memory, client.CachedNets)
		cli.AddHeadroom()
	}
}

func (c *batchCommand) read(path string) (*questions.Batch, error) {
	data, err := client.ReadInput(path)
	if err != nil {
		return nil, err
	}
	batch, err := questions.Read(data, questions.Flags{Weak: c.question.weak, Expect: c.expect})
	if err != nil {
		return nil, fmt.Errorf("%s: %w", client.InputName(path), err)
	}
	// A pipe, such as /dev/stdin, has no folder that nets could be in.
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() && path != "/dev/stdin" {
		c.folder, _ = filepath.Split(path)
	}
	return batch, nil
}

func (c *batchCommand) workers() int {
	switch {
	case c.jobs > 0:
		return int(min(c.jobs, 1<<16))
	case len(c.server.Addresses) > 0:
		return remoteJobs * len(c.server.Addresses)
	default:
		return runtime.GOMAXPROCS(0)
	}
}

func (c *batchCommand) run(s *client.Session, name string, batch *questions.Batch) error {
	for _, warning := range batch.Warnings {
		s.Warn(name + ": " + warning)
	}
	if c.certificates != "" {
		if err := os.MkdirAll(c.certificates, 0o777); err != nil {
			return fmt.Errorf("cannot make the folder %s: %w", c.certificates, errors.Unwrap(err))
		}
		if err := safefile.Probe(c.certificatePath(batch.Questions[0])); err != nil {
			return err
		}
	}
	report := newBatchReport(s, name, len(batch.Questions))
	stopStatus := s.ShowProgress(report.status)
	defer stopStatus()
	for answer := range c.answers(s, batch.Questions, report.count) {
		if err := report.print(answer); err != nil {
			return err
		}
	}
	stopStatus()
	return report.finish().OrNil()
}

func (c *batchCommand) certificatePath(q questions.Question) string {
	return filepath.Join(c.certificates, fmt.Sprintf("line-%d.json", q.Line))
}
