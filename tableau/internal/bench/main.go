// Command bench writes benchmark questions, and times a resbisim binary on them.
//
//	go run ./tableau/internal/bench generate [-family NAME] [-size N] [-seed N] [-seeds N] FOLDER
//	go run ./tableau/internal/bench run [-timeout 10s] [-strategies fast,paper] [-verify] [-plot SVG] BINARY TABLE
//	go run ./tableau/internal/bench peer [-timeout 10s] [-weak yes|no] [-reach PATH] [-ltscompare PATH] BINARY TABLE
package main

import (
	"errors"
	"fmt"
	"os"
)

func main() {
	err := errors.New("usage: bench generate|run|peer [-h]")
	if len(os.Args) > 1 {
		switch os.Args[1] {
		case "generate":
			err = generate(os.Args[2:])
		case "peer":
			err = peer(os.Args[2:])
		case "run":
			err = run(os.Args[2:])
		}
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(2)
	}
}
