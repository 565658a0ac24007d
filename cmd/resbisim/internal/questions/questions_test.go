package questions

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding/unicode"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/known/durationpb"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
)

// summary has a line for each question.
func summary(text string) string {
	b, err := Read([]byte(text), Flags{})
	if err != nil {
		return "refused: " + err.Error()
	}
	var lines []string
	for _, q := range b.Questions {
		switch {
		case q.Err != nil:
			lines = append(lines, fmt.Sprintf("%d: %v", q.Line, q.Err))
		case q.Compares():
			lines = append(lines, fmt.Sprintf("%d: %s against %s", q.Line, q.First, q.Second))
		default:
			lines = append(lines, fmt.Sprintf("%d: %s|%s|%s", q.Line, q.NetPath, q.Request.GetLeft().GetText(), q.Request.GetRight().GetText()))
		}
	}
	return strings.Join(lines, "\n")
}

func utf16(text string) string {
	encoded, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
	return encoded
}

var cases = map[string][2]string{
	"tabs":             {"net\tleft\tright\nn\té\t2 a, b\n", "2: n|é|2 a, b"},
	"commas":           {"right,net,left\n\"2 a, b\", n ,é", "2: n|é|2 a, b"},
	"semicolons":       {"sep=;\r\nNET; Left ;\"Right\"\r\nn;é;b\r\n", "3: n|é|b"},
	"markdown":         {"```\n| net | left | right |\n|---|:-:|---|\n| n | é | b |\n```\n", "4: n|é|b"},
	"old Mac":          {"net,left,right\rn,é,b\r", "2: n|é|b"},
	"byte-order mark":  {"\ufeffnet,left,right\nn,é,b", "2: n|é|b"},
	"UTF-16":           {utf16("net\tleft\tright\r\nn\té\tb\r\n"), "2: n|é|b"},
	"code page":        {"net,left,right\nn,\xe9,b", "2: n|é|b"},
	"title and gaps":   {"Left, \"right\n\nnet,left,right\n,,\n# a note\n\nn,a,b\nnet,left,right\nn,c,d", "7: n|a|b\n9: n|c|d"},
	"commented header": {"# net,left,right\nn,a,b", "2: n|a|b"},
	"id with a hash":   {"id,net,left,right\n#1,n,a,b", "2: n|a|b"},
	"long note":        {"net,left,right,note\nn,a,b,\"one\n\"\"two\"\"\"\nn,c,d,", "2: n|a|b\n4: n|c|d"},
	"quoted place":     {"net\tleft\tright\nn\t\"a b\" + c\t2*\"d\"\nn\t\"\"\"a b\"\"\"\td", "2: n|\"a b\" + c|2*\"d\"\n3: n|\"a b\"|d"},
	"open quote":       {"net,left,right\nn,\"a,b\nn,\"c\",d", "2: n|\"a|b\n3: n|c|d"},
	"trailing commas":  {"net,left,right\nn,a,b,\nn,c,d,", "2: n|a|b\n3: n|c|d"},
	"shifted cells":    {"net,left,right,note\nn,a,b,\nn,2 a, b,c,", "2: n|a|b\n3: the row has 5 cells, and the header 4; put a cell that has ',' in double quotes"},
	"empty side":       {"net,left,right\nn,,\n,a,b", "2: left is missing; the empty resource is written 0\n3: net is missing"},
	"bad depth":        {"net,left,right,depth\nn,a,b,1.5", `2: depth is "1.5": expected a whole number, 0 or more`},
	"column twice":     {"net,left,right,Left\nn,a,b,c", "refused: line 1: the column left is there twice"},
	"header alone":     {"net,left,right\n", "refused: there is no question in it"},
	"empty":            {" \n", "refused: it is empty"},
	"workbook":         {"PK\x03\x04", "refused: it is a workbook or an archive; save the table as CSV"},

	"comparisons":                  {"Second;First\nb;a\n;a", "2: a against b\n3: second is missing"},
	"both kinds":                   {"net,left,right,first,second\nn,a,b,,\n,,,c,d", "2: n|a|b\n3: c against d"},
	"first twice":                  {"first,second,first\na,b,c", "2: first is there twice"},
	"notes named as newer columns": {"First, second\nnet,left,right,first,first,second,finish,expect\nn,a,b,1,2,3,May,?", "3: n|a|b"},
	"keys named as newer columns":  {"# first, second\n" + `{"net":"n","left":"a","right":"b","first":[1],"expect":{}}`, "2: n|a|b"},

	"lines":      {"\n{\"net\":\"n\",\"Left\":\"a\",\"right\":0,\"depth\":null}\r\n", "2: n|a|0"},
	"bad lines":  {"{\"net\":\n[]\n{\"net\":\"n\",\"left\":\"a\",\"right\":\"b\"}", "1: the line is not JSON: unexpected end of JSON input\n2: the line is not a JSON object\n3: n|a|b"},
	"key twice":  {`{"net":"n","left":"a","right":"b","left":"c"}`, `1: the key "left" is there twice`},
	"bad field":  {`{"net":"n","left":{"a":1},"right":"b"}`, `1: left: unknown field "a"`},
	"two nets":   {`{"net":"n","file":{"text":"pl a"},"left":"a","right":"a"}`, "1: there is both a net and a file"},
	"JSON array": {"[\n{\"net\":\"n\"}\n]", "refused: it is one JSON document; write each question as an object on a line of its own, as `jq -c` does"},
}

func TestRead(t *testing.T) {
	for name, c := range cases {
		if got := summary(c[0]); got != c[1] {
			t.Errorf("%s: got\n%s\nwant\n%s", name, got, c[1])
		}
	}
}

func TestOptionsMeanTheSameInEveryForm(t *testing.T) {
	want := &pb.DecideRequest{
		Left: &pb.Resource{Text: "a"}, Right: &pb.Resource{Text: "b"},
		Relation: pb.Relation_RELATION_RESOURCE_SIMILARITY, Strategy: pb.Strategy_STRATEGY_PAPER, Depth: new(int64(0)),
		Budget:  &pb.Budget{Time: durationpb.New(1500 * time.Millisecond)},
		Relabel: []*pb.RelabelRule{{Pattern: "x", Label: "tau"}, {Pattern: "y=1", Label: "z"}},
	}
	for _, text := range []string{
		"net,left,right,relation,strategy,depth,timeout,hide,relabel\nn,a,b,Resource similarity,paper,0,1.5,x,y=1=z",
		`{"net":"n","left":"a","right":"b","relation":"resource-similarity","strategy":"paper","depth":0,"timeout":"1500ms","hide":"x","relabel":"y=1=z"}`,
		`{"net":"n","left":{"text":"a"},"right":{"text":"b"},"relation":"RELATION_RESOURCE_SIMILARITY","strategy":"STRATEGY_PAPER","depth":"0",` +
			`"budget":{"time":"1.5s"},"relabel":[{"pattern":"x","label":"tau"},{"pattern":"y=1","label":"z"}]}`,
	} {
		b, err := Read([]byte(text), Flags{})
		if err != nil || len(b.Warnings) > 0 || b.Questions[0].Err != nil || !proto.Equal(b.Questions[0].Request, want) {
			t.Errorf("%s\ngave %+v, %v", text, b, err)
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, c := range cases {
		f.Add([]byte(c[0]))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		b, err := Read(data, Flags{})
		if err != nil {
			return
		}
		line := 0
		for _, q := range b.Questions {
			if q.Line <= line {
				t.Fatalf("line %d follows line %d, and their certificates could share a name", q.Line, line)
			}
			if line = q.Line; q.Err != nil || q.Compares() {
				continue
			}
			if _, err := proto.Marshal(q.Request); err != nil || q.Request.GetLeft() == nil || q.Request.GetRight() == nil {
				t.Fatalf("line %d gives %v, %v", line, q.Request, err)
			}
		}
	})
}

func TestAStrayByteInUTF8IsAnError(t *testing.T) {
	for _, text := range []string{
		"net,left,right\nn.net,café,b\nn.net,a\xff,b\n",
		"net,left,right\n\nn.net,café,a\xff\n",
		"\uFEFFnet,left,right\nn.net,a,b\nn.net,a\xff,b\n",
	} {
		if _, err := Read([]byte(text), Flags{}); err == nil || !strings.Contains(err.Error(), "line 3: the byte 0xFF") {
			t.Errorf("%q: got %v", text, err)
		}
	}
}
