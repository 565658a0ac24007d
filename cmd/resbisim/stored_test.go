//go:build unix

package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/reflect/protopath"
	"google.golang.org/protobuf/reflect/protorange"
	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/resbisim/resbisim/cmd/resbisim/internal/cli"
	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/tableau/proof"
)

// testdata/v1 and testdata/v2 are what users of each release may have stored. Add to them, and never change
// them. A certificate there is named NET.KIND.json, or FIRST+SECOND.KIND.json.
func TestStoredCertificatesStayValid(t *testing.T) {
	t.Parallel()
	files, err := filepath.Glob(filepath.Join("testdata", "v[12]", "*.*.*.json"))
	check(t, err)
	used := map[protoreflect.FullName]bool{}
	for _, file := range files {
		folder, name := filepath.Split(strings.TrimSuffix(file, ".json"))
		args := []string{"verify"}
		for net := range strings.SplitSeq(strings.TrimSuffix(name, filepath.Ext(name)), "+") {
			args = append(args, folder+net)
		}
		resbisim(t, append(args, file)...).expect(t, cli.ExitYes, "The certificate is valid.")
		data, err := os.ReadFile(file)
		check(t, err)
		certificate, err := proof.Parse(data)
		check(t, err)
		if want := fmt.Sprint("v", certificate.Version); filepath.Base(folder) != want {
			t.Errorf("%s belongs in %s", file, want)
		}
		message := new(pb.Certificate)
		check(t, protojson.Unmarshal(data, message))
		check(t, protorange.Range(message.ProtoReflect(), func(path protopath.Values) error {
			if field := path.Index(-1).Step.FieldDescriptor(); field != nil {
				used[field.FullName()] = true
			}
			return nil
		}))
		for _, claim := range message.GetClaims() {
			used[protoreflect.FullName(claim.GetRelation().String())] = true
		}
	}
	wanted := fieldsOf(new(pb.Certificate).ProtoReflect().Descriptor())
	wanted = append(wanted, "RELATION_RESOURCE_BISIMILARITY", "RELATION_RESOURCE_SIMILARITY", "RELATION_BISIMILARITY")
	for _, name := range wanted {
		if !used[name] {
			t.Errorf("no stored certificate has %s", name)
		}
	}
}

// fieldsOf lists the fields of a message, and of all the messages within it.
func fieldsOf(message protoreflect.MessageDescriptor) (names []protoreflect.FullName) {
	for i := range message.Fields().Len() {
		field := message.Fields().Get(i)
		names = append(names, field.FullName())
		if field.Message() != nil && !field.IsMap() {
			names = append(names, fieldsOf(field.Message())...)
		}
	}
	return names
}

func TestVerifyNamesThePlacesOfAClaimAboutEveryMarking(t *testing.T) {
	t.Parallel()
	stored := func(name string) string { return filepath.Join("testdata", "v2", name) }
	resbisim(t, "verify", stored("order.net"), stored("order-renamed.net"),
		stored("order.net+order-renamed.net.every-marking.json")).
		expect(t, cli.ExitYes, "The matched places are new = fresh, open = pending, paid = paid, done = done.")
}

func TestStoredBatchesKeepTheirExpectations(t *testing.T) {
	t.Parallel()
	for file, tally := range map[string]string{
		"questions.tsv":   "3 equivalent, 2 not equivalent",
		"questions.jsonl": "1 equivalent, 1 not equivalent",
	} {
		resbisim(t, "batch", filepath.Join("testdata", "v2", file), "--expect", "--timeout", "0").
			expect(t, cli.ExitYes, tally)
	}
}

func TestStoredBatchesAndNetsStillOpen(t *testing.T) {
	t.Parallel()
	const yes, no = "VERDICT_EQUIVALENT", "VERDICT_NOT_EQUIVALENT"
	for file, want := range map[string][]string{"questions.tsv": {yes, yes, no}, "questions.jsonl": {yes}} {
		result := resbisim(t, "batch", filepath.Join("testdata", "v1", file))
		result.expect(t, cli.ExitYes)
		var got []string
		for _, line := range batchLines(t, result.stdout) {
			got = append(got, line.Verdict)
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", file, got, want)
		}
	}
}
