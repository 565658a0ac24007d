package main

import (
	"encoding/csv"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// question is a row of a table, by column name.
type question map[string]string

// series is the times of the questions that one strategy decided, in rising order.
type series struct {
	strategy string
	times    []time.Duration
}

// run times one process for each question, from its start to its exit.
func run(args []string) error {
	flags := flag.NewFlagSet("run", flag.ExitOnError)
	timeout := flags.Duration("timeout", 10*time.Second, "for each question")
	strategies := flags.String("strategies", "fast,paper", "separated by commas")
	plot := flags.String("plot", "", "write questions decided against time to this SVG file")
	verify := flags.Bool("verify", false, "also write each certificate, and time its verification")
	if err := flags.Parse(args); err != nil || flags.NArg() != 2 {
		return errors.New("run needs a binary and a table of questions")
	}
	questions, err := readTable(flags.Arg(1))
	if err != nil {
		return err
	}
	r := runner{binary: flags.Arg(0), timeout: *timeout}
	if *verify {
		folder, err := os.MkdirTemp("", "bench")
		if err != nil {
			return err
		}
		defer os.RemoveAll(folder)
		r.certificate = filepath.Join(folder, "proof.json")
	}
	var all []series
	for strategy := range strings.SplitSeq(*strategies, ",") {
		s, total := series{strategy: strategy}, time.Duration(0)
		for _, q := range questions {
			took, decided, err := r.ask(q, strategy)
			if err != nil {
				return err
			}
			fmt.Printf("%s\t%s\t%t\t%.3f\n", strategy, filepath.Base(q["net"]), decided, took.Seconds())
			if decided {
				s.times, total = append(s.times, took), total+took
			}
		}
		slices.Sort(s.times)
		fmt.Fprintf(os.Stderr, "%s: %d of %d decided, in %.1f s together\n", strategy, len(s.times), len(questions),
			total.Seconds())
		all = append(all, s)
	}
	if *verify {
		fmt.Fprintf(os.Stderr, "verifying took %.1f s together\n", r.verifying.Seconds())
	}
	if *plot == "" {
		return nil
	}
	return os.WriteFile(*plot, []byte(draw(all, len(questions), *timeout)), 0o644)
}

type runner struct {
	binary      string
	timeout     time.Duration
	certificate string // where to write one, if it is to be verified
	verifying   time.Duration
}

func (r *runner) ask(q question, strategy string) (took time.Duration, decided bool, err error) {
	command := exec.Command(r.binary, "check", q["net"], q["left"], q["right"], "--strategy", strategy, "--timeout",
		r.timeout.String())
	if r.certificate != "" {
		command.Args = append(command.Args, "--certificate", r.certificate)
	}
	start := time.Now()
	err = command.Run()
	took = time.Since(start)
	verdict, ok := map[int]string{0: "yes", 1: "no", 3: "unknown"}[command.ProcessState.ExitCode()]
	switch {
	case !ok:
		return 0, false, fmt.Errorf("%s: %w", command, err)
	case verdict != "unknown" && q["bisimilar"] != "open" && q["bisimilar"] != verdict:
		return 0, false, fmt.Errorf("%s: the verdict is %s, and the table says %s", command, verdict, q["bisimilar"])
	case verdict != "unknown" && r.certificate != "":
		start = time.Now()
		if err := exec.Command(r.binary, "verify", q["net"], r.certificate).Run(); err != nil {
			return 0, false, fmt.Errorf("verifying %s: %w", command, err)
		}
		r.verifying += time.Since(start)
	}
	return took, verdict != "unknown", nil
}

func readTable(path string) ([]question, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	reader := csv.NewReader(strings.NewReader(string(data)))
	reader.Comma = '\t'
	rows, err := reader.ReadAll()
	if err != nil || len(rows) < 2 {
		return nil, errors.Join(fmt.Errorf("%s is not a table of questions", path), err)
	}
	var questions []question
	for _, row := range rows[1:] {
		q := question{}
		for i, column := range rows[0] {
			q[column] = row[i]
		}
		for _, column := range []string{"net", "first", "second"} {
			if q[column] != "" && !filepath.IsAbs(q[column]) {
				q[column] = filepath.Join(filepath.Dir(path), q[column])
			}
		}
		questions = append(questions, q)
	}
	return questions, nil
}
