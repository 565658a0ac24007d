package words

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"
	"google.golang.org/protobuf/types/known/durationpb"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
)

// setting is a part of a request that can be written as on the command line.
type setting struct {
	field protoreflect.Name // every request that has the field gives it the same name and type
	parse parser
}

type parser func(string) (protoreflect.Value, error)

// settings are named as the arguments and flags are.
var settings = map[string]setting{
	"left":     {"left", asMessage(resource)},
	"right":    {"right", asMessage(resource)},
	"relation": {"relation", asEnum(Relations)},
	"strategy": {"strategy", asEnum(Strategies)},
	"events":   {"events", asEnum(events)},
	"depth":    {"depth", as(Count, protoreflect.ValueOfInt64)},
	"weak":     {"weak", as(Switch, protoreflect.ValueOfBool)},
	"finish":   {"finish", as(Switch, protoreflect.ValueOfBool)},
	"relabel":  {"relabel", asMessage(Relabel)},
	"hide":     {"relabel", asMessage(Hide)},
	"timeout":  {"budget", asMessage(timeBudget)},
}

func as[T any](parse func(string) (T, error), wrap func(T) protoreflect.Value) parser {
	return func(text string) (protoreflect.Value, error) {
		value, err := parse(text)
		return wrap(value), err
	}
}

func asMessage[M proto.Message](parse func(string) (M, error)) parser {
	return as(parse, func(m M) protoreflect.Value { return protoreflect.ValueOfMessage(m.ProtoReflect()) })
}

func asEnum[E ~int32](enum Enum[E]) parser {
	return as(enum.Parse, func(e E) protoreflect.Value { return protoreflect.ValueOfEnum(protoreflect.EnumNumber(e)) })
}

// resource refuses an empty text, which is more likely an unset variable. Two of those would be equivalent.
func resource(text string) (*pb.Resource, error) {
	if strings.TrimSpace(text) == "" {
		return nil, errors.New("the empty resource is written 0")
	}
	return &pb.Resource{Text: text}, nil
}

func timeBudget(text string) (*pb.Budget, error) {
	limit, err := Timeout(text)
	return &pb.Budget{Time: durationpb.New(limit)}, err
}

// HasSetting reports whether [Set] takes this name for this kind of request.
func HasSetting(request proto.Message, name string) bool {
	return request.ProtoReflect().Descriptor().Fields().ByName(settings[name].field) != nil
}

// Set puts a setting, such as "timeout" with the text "5s", into a request that has it.
func Set(request proto.Message, name, text string) error {
	value, err := settings[name].parse(text)
	if err != nil {
		return fmt.Errorf("%s is %.80q: %w", name, text, err)
	}
	part := request.ProtoReflect().New()
	if field := part.Descriptor().Fields().ByName(settings[name].field); field.IsList() {
		part.Mutable(field).List().Append(value)
	} else {
		part.Set(field, value)
	}
	return merge(request, part)
}

// SetField puts a field, in protobuf's JSON form, into a request.
func SetField(request proto.Message, name string, value json.RawMessage) error {
	key, _ := json.Marshal(name) // a string cannot fail
	part := request.ProtoReflect().New()
	if err := protojson.Unmarshal(fmt.Appendf(nil, "{%s:%s}", key, value), part.Interface()); err != nil {
		_, fault, _ := strings.Cut(err.Error(), "): ") // its position is not one in the user's text
		return fmt.Errorf("%.80s: %.400s", name, cmp.Or(fault, err.Error()))
	}
	return merge(request, part)
}

// merge refuses a part that would silently replace what the request already says.
func merge(request proto.Message, part protoreflect.Message) (err error) {
	if hasTime(request) && hasTime(part.Interface()) {
		return errors.New("there is both a timeout and a budget.time")
	}
	whole := request.ProtoReflect()
	part.Range(func(field protoreflect.FieldDescriptor, _ protoreflect.Value) bool {
		switch oneof := field.ContainingOneof(); {
		case whole.Has(field) && !field.IsList() && field.Name() != "budget":
			err = fmt.Errorf("%s is there twice", field.Name())
		case oneof != nil && whole.WhichOneof(oneof) != nil:
			err = fmt.Errorf("there is both a %s and a %s", whole.WhichOneof(oneof).Name(), field.Name())
		}
		return err == nil
	})
	if err == nil {
		proto.Merge(request, part.Interface())
	}
	return err
}

func hasTime(request proto.Message) bool {
	budgeted, ok := request.(interface{ GetBudget() *pb.Budget })
	return ok && budgeted.GetBudget().GetTime() != nil
}

// Member is a key of a JSON object, with its value.
type Member struct {
	Name  string
	Value json.RawMessage
}

// Text returns a string without its quotes, nothing for null, and any other value as it is written.
func (m Member) Text() string {
	var text string
	if json.Unmarshal(m.Value, &text) != nil {
		return string(m.Value)
	}
	return text
}

// Structured reports whether the value is an object or an array.
func (m Member) Structured() bool { return m.Value[0] == '{' || m.Value[0] == '[' }

// EachMember takes the keys of a valid JSON object one by one, under the names that spell gives them, until
// take fails. A map would not do: the order of rules matters, and a repeated key is ambiguous.
func EachMember(object []byte, spell func(string) string, take func(Member) error) error {
	decoder := json.NewDecoder(bytes.NewReader(object))
	if _, err := decoder.Token(); err != nil {
		return err
	}
	for seen := map[string]bool{}; decoder.More(); {
		key, err := decoder.Token()
		if err != nil {
			return err
		}
		member := Member{Name: spell(fmt.Sprint(key))}
		if seen[member.Name] {
			return fmt.Errorf("the key %.40q is there twice", member.Name)
		}
		seen[member.Name] = true
		if err := decoder.Decode(&member.Value); err != nil {
			return err
		}
		if err := take(member); err != nil {
			return err
		}
	}
	return nil
}
