// Package words reads the values that people type: in flags, in the cells of a batch, and over HTTP.
package words

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
)

// Enum spells the values of one of the API's enums as words: RELATION_RESOURCE_SIMILARITY is
// resource-similarity.
type Enum[E ~int32] struct {
	prefix string
	names  map[int32]string
}

// The enums that a user chooses from.
var (
	Relations  = Enum[pb.Relation]{"relation-", pb.Relation_name}
	Strategies = Enum[pb.Strategy]{"strategy-", pb.Strategy_name}
	events     = Enum[pb.Events]{"events-", pb.Events_name}
	verdicts   = Enum[pb.Verdict]{"verdict-", pb.Verdict_name}
)

func (e Enum[E]) normalise(text string) string {
	text = strings.NewReplacer("_", "-", " ", "-").Replace(strings.ToLower(text))
	return strings.TrimPrefix(text, e.prefix)
}

// Words lists the values in their order, without the unspecified one.
func (e Enum[E]) Words() []string {
	var words []string
	for value := int32(1); e.names[value] != ""; value++ {
		words = append(words, e.normalise(e.names[value]))
	}
	return words
}

// Parse takes a word or the API's name, in any case.
func (e Enum[E]) Parse(text string) (E, error) {
	words := e.Words()
	if at := slices.Index(words, e.normalise(text)); at >= 0 {
		return E(at + 1), nil
	}
	return 0, fmt.Errorf("expected %s", Or(words))
}

// Or lists two or more choices: "a, b or c".
func Or(choices []string) string {
	last := len(choices) - 1
	return strings.Join(choices[:last], ", ") + " or " + choices[last]
}

// Switch reads yes or no, also as programs and spreadsheets write them.
func Switch(text string) (bool, error) {
	switch strings.ToLower(text) {
	case "yes", "true", "1":
		return true, nil
	case "no", "false", "0":
		return false, nil
	}
	return false, errors.New("expected yes or no")
}

// Verdict reads an answer that a question could have. It takes no number, since 0 is both "no" and the
// exit code of a yes.
func Verdict(text string) (pb.Verdict, error) {
	switch verdicts.normalise(text) {
	case "yes", "true", "equivalent":
		return pb.Verdict_VERDICT_EQUIVALENT, nil
	case "no", "false", "not-equivalent":
		return pb.Verdict_VERDICT_NOT_EQUIVALENT, nil
	}
	return 0, errors.New("expected yes, no, equivalent or not-equivalent")
}

// Count reads a whole number that is not negative. It takes 3.0 and 1e6, as data frames and
// spreadsheets write them, but not 1.000, which is a thousand to many.
func Count(text string) (int64, error) {
	if n, err := strconv.ParseInt(strings.TrimSuffix(text, ".0"), 10, 64); err == nil && n >= 0 {
		return n, nil
	}
	const exact = 1 << 53
	x, err := strconv.ParseFloat(text, 64)
	if err == nil && strings.ContainsAny(text, "eE") && x == math.Trunc(x) && 0 <= x && x < exact {
		return int64(x), nil
	}
	return 0, errors.New("expected a whole number, 0 or more")
}

// Forever stands for no time limit, since a budget of zero would ask for the server's default.
const Forever = 365 * 24 * time.Hour

// Timeout reads a duration such as 1m30s, or a number of seconds. Zero gives [Forever].
func Timeout(text string) (time.Duration, error) {
	d, err := time.ParseDuration(strings.ReplaceAll(text, " ", ""))
	if seconds, notNumber := strconv.ParseFloat(text, 64); notNumber == nil && seconds >= 0 {
		d, err = time.Duration(math.Ceil(min(seconds, Forever.Seconds())*float64(time.Second))), nil
	}
	switch {
	case err != nil || d < 0:
		return 0, errors.New("expected a time such as 500ms, 10s or 5m, or 0 for no limit")
	case d == 0:
		return Forever, nil
	}
	return min(d, Forever), nil
}

// Relabel reads REGEX=LABEL. It splits at the last =, so the pattern may have one.
func Relabel(text string) (*pb.RelabelRule, error) {
	at := strings.LastIndexByte(text, '=')
	if at < 0 || at == len(text)-1 {
		return nil, errors.New("expected REGEX=LABEL")
	}
	return &pb.RelabelRule{Pattern: text[:at], Label: text[at+1:]}, nil
}

// Hide reads a pattern whose labels are to become tau.
func Hide(pattern string) (*pb.RelabelRule, error) {
	return &pb.RelabelRule{Pattern: pattern, Label: "tau"}, nil
}

// AnyLabel is the pattern that matches every label.
const AnyLabel = `(?s).*`

// Observe reads a pattern whose labels are to stay as they are, when [HideOthers] hides the rest.
func Observe(pattern string) (*pb.RelabelRule, error) {
	return &pb.RelabelRule{Pattern: pattern, Label: "$0"}, nil
}

// HideOthers returns the rules that go after all others, so that only the observed labels stay visible. A
// label that an earlier rule has renamed stays visible too: the first matching rule applies.
func HideOthers(observed []*pb.RelabelRule) []*pb.RelabelRule {
	if len(observed) == 0 {
		return nil
	}
	return append(slices.Clip(observed), &pb.RelabelRule{Pattern: AnyLabel, Label: "tau"})
}

// Compiling makes a reader of rules refuse a faulty pattern too. That can be costly, so it is only for the
// user's own flags. The service sizes up any other pattern first.
func Compiling(read func(string) (*pb.RelabelRule, error)) func(string) (*pb.RelabelRule, error) {
	return func(text string) (*pb.RelabelRule, error) {
		rule, err := read(text)
		if err == nil {
			_, err = regexp.Compile(rule.GetPattern())
		}
		return rule, err
	}
}
