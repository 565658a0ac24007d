package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"
)

// race sets compare beside a pipeline of two other tools, which writes both state spaces and compares those.
type race struct {
	binary, reach, ltscompare string
	timeout                   time.Duration
	folder                    string
}

// outcome is a verdict, or "unknown", with the time of all its processes.
type outcome struct {
	verdict   string
	wall, cpu time.Duration
}

// peer runs both on each pair of a table. It fails if their verdicts differ.
func peer(args []string) error {
	flags := flag.NewFlagSet("peer", flag.ExitOnError)
	var r race
	flags.DurationVar(&r.timeout, "timeout", 10*time.Second, "for each side of each pair")
	flags.StringVar(&r.reach, "reach", "reach",
		"a `program` that takes a JSON net and a limit on states, and prints an .aut file")
	flags.StringVar(&r.ltscompare, "ltscompare", "ltscompare", "mCRL2's `program`")
	weak := flags.String("weak", "", "only the rows with this in their weak column")
	if err := flags.Parse(args); err != nil || flags.NArg() != 2 {
		return errors.New("peer needs a binary and a table of pairs")
	}
	r.binary = flags.Arg(0)
	pairs, err := readTable(flags.Arg(1))
	if err != nil {
		return err
	}
	r.folder, err = os.MkdirTemp("", "bench")
	if err != nil {
		return err
	}
	defer os.RemoveAll(r.folder)
	fmt.Println("second\tours\twall\tcpu\tpeer\twall\tcpu")
	for _, pair := range pairs {
		if *weak != "" && pair["weak"] != *weak {
			continue
		}
		ours := r.ours(pair)
		theirs, err := r.theirs(pair)
		if err != nil {
			return err
		}
		fmt.Printf("%s\t%v\t%v\n", filepath.Base(pair["second"]), ours, theirs)
		if ours.verdict != theirs.verdict && ours.verdict != "unknown" && theirs.verdict != "unknown" {
			return fmt.Errorf("the verdicts on %s differ", pair["second"])
		}
	}
	return nil
}

func (o outcome) String() string {
	return fmt.Sprintf("%s\t%.3f\t%.3f", o.verdict, o.wall.Seconds(), o.cpu.Seconds())
}

// run adds a process to the outcome, and returns its exit code.
func (o *outcome) run(ctx context.Context, output io.Writer, program string, args ...string) int {
	command := exec.CommandContext(ctx, program, args...)
	command.Stdout = output
	start := time.Now()
	_ = command.Run() // the exit code says enough
	o.wall += time.Since(start)
	if command.ProcessState != nil {
		o.cpu += command.ProcessState.UserTime() + command.ProcessState.SystemTime()
	}
	return command.ProcessState.ExitCode()
}

func (r *race) ours(pair question) (o outcome) {
	args := []string{"compare", pair["first"], pair["second"], "--timeout", r.timeout.String(),
		"--certificate", filepath.Join(r.folder, "proof.json"), fmt.Sprint("--weak=", pair["weak"] == "yes")}
	switch o.run(context.Background(), nil, r.binary, args...) {
	case 0:
		o.verdict = "yes"
	case 1:
		o.verdict = "no"
	default:
		o.verdict = "unknown"
	}
	return o
}

// theirs is not charged for converting the nets to JSON.
func (r *race) theirs(pair question) (o outcome, _ error) {
	const mostStates = "1000000"
	o.verdict = "unknown"
	ctx, cancel := context.WithTimeout(context.Background(), r.timeout)
	defer cancel()
	args := []string{"--equivalence=bisim"}
	if pair["weak"] == "yes" {
		args[0] = "--equivalence=weak-bisim"
	}
	for _, column := range []string{"first", "second"} {
		if strings.HasSuffix(pair[column], ".aut") {
			args = append(args, pair[column])
			continue
		}
		net := filepath.Join(r.folder, column+".json")
		if err := exec.Command(r.binary, "convert", pair[column], "-o", net).Run(); err != nil {
			return o, fmt.Errorf("converting %s: %w", pair[column], err)
		}
		states, err := os.Create(filepath.Join(r.folder, column+".aut"))
		if err != nil {
			return o, err
		}
		code := o.run(ctx, states, r.reach, net, mostStates)
		if err := states.Close(); err != nil || code != 0 {
			return o, err
		}
		args = append(args, states.Name())
	}
	var output strings.Builder
	o.run(ctx, &output, r.ltscompare, args...)
	if verdict, ok := map[string]string{"true": "yes", "false": "no"}[strings.TrimSpace(output.String())]; ok {
		o.verdict = verdict
	}
	return o, nil
}
