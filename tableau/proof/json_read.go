package proof

// The reader takes the format from the types in certificate.go and their JSON tags, so a new field
// needs no change here.

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/resbisim/resbisim/tableau/petri"
)

const (
	maxNesting    = 64   // of objects and lists
	itemsPerPoll  = 1024 // asking the context costs more than reading an item
	mapBytes      = 320  // a map with room for its first eight entries
	mapEntryBytes = 80   // with the slack of a map that has just grown
)

// reader fills in a certificate in one pass, and counts its memory before allocating it.
type reader struct {
	scanner
	ctx            context.Context
	held, limit    Bytes
	nesting, items int
	fields         map[reflect.Type][]field
}

// field is a field of a struct, by its index.
type field struct {
	key string
	// An enum must be given unless it has a value 0, which is how protobuf reads an absent one.
	required bool
}

func (r *reader) hold(bytes int) error {
	r.held += Bytes(bytes)
	if r.limit > 0 && r.held > r.limit {
		return ErrMemory
	}
	return nil
}

// value reads into v, which null leaves as it is.
func (r *reader) value(v reflect.Value) error {
	if v.Kind() == enumKind {
		return r.enum(v)
	}
	// A null row is an empty one. If such a row lacks a field that it needs, object refuses the null.
	if r.isOptional(v) && r.take("null") {
		return nil
	}
	switch v.Kind() {
	case reflect.Struct:
		return r.object(v)
	case reflect.Slice:
		return r.list(v)
	case reflect.Map:
		return r.tokens(v.Addr().Interface().(*Tokens))
	case reflect.Pointer:
		if err := r.hold(int(v.Type().Elem().Size())); err != nil {
			return err
		}
		v.Set(reflect.New(v.Type().Elem()))
		return r.value(v.Elem())
	case reflect.String:
		text, err := r.text(r.next())
		v.SetString(text)
		return err
	case reflect.Bool:
		v.SetBool(r.take("true"))
		if v.Bool() {
			return nil
		}
		return r.expect("false", "true or false")
	}
	return r.number(v)
}

func (r *reader) isOptional(v reflect.Value) bool {
	return v.Kind() != reflect.Struct || !slices.ContainsFunc(r.fieldsOf(v), func(f field) bool { return f.required })
}

func (r *reader) text(token []byte) (string, error) {
	if err := r.hold(len(token)); err != nil {
		return "", err
	}
	content, ok := unquote(token)
	if !ok {
		return "", r.misplaced("a well-formed string")
	}
	return string(content), nil
}

func (r *reader) number(v reflect.Value) error {
	n, ok := integer(r.next())
	switch {
	case ok && v.CanInt() && !v.OverflowInt(n):
		v.SetInt(n)
	case ok && v.CanUint() && n >= 0 && !v.OverflowUint(uint64(n)):
		v.SetUint(uint64(n))
	case v.CanUint():
		return r.misplaced(fmt.Sprintf("a whole number from 0 to 2^%d-1", v.Type().Bits()))
	default:
		return r.misplaced(fmt.Sprintf("a %d-bit integer", v.Type().Bits()))
	}
	return nil
}

// enum reads a value's name, or its number in the gRPC API.
func (r *reader) enum(v reflect.Value) error {
	table := spellingsOf(v)
	token := r.next()
	name, isName := unquote(token)
	number, isNumber := int64(0), string(token) == "null"
	if !isName && !isNumber {
		number, isNumber = integer(token)
	}
	for i, s := range table {
		if isName && s.json == string(name) || isNumber && s.number == number {
			v.SetUint(uint64(i))
			return nil
		}
	}
	return r.misplaced(fmt.Sprintf("a value such as %q", table[1].json))
}

// sequence reads an object or a list, calling item for what stands between its commas.
func (r *reader) sequence(opening, closing, what string, item func() error) error {
	if err := r.expect(opening, what); err != nil {
		return err
	}
	r.nesting++
	if r.nesting > maxNesting {
		return r.fault("it is nested more than %d deep", maxNesting)
	}
	for first := true; !r.take(closing); first = false {
		if r.items%itemsPerPoll == 0 && r.ctx.Err() != nil {
			return r.ctx.Err()
		}
		r.items++
		if !first {
			if err := r.expect(",", "a comma or a closing bracket"); err != nil {
				return err
			}
		}
		if err := item(); err != nil {
			return err
		}
	}
	r.nesting--
	return nil
}

func (r *reader) list(v reflect.Value) error {
	return r.sequence("[", "]", "a list", func() error {
		n := v.Len()
		if n == v.Cap() {
			if err := r.hold(max(n, 1) * int(v.Type().Elem().Size())); err != nil {
				return err
			}
			v.Grow(max(n, 1))
		}
		v.SetLen(n + 1)
		if err := r.value(v.Index(n)); err != nil {
			return within(fmt.Sprintf("[%d]", n), err)
		}
		return nil
	})
}

func (r *reader) tokens(t *Tokens) error {
	return r.sequence("{", "}", "an object of counts", func() error {
		size := mapEntryBytes
		if *t == nil {
			*t, size = Tokens{}, mapBytes
		}
		if err := r.hold(size); err != nil {
			return err
		}
		id, err := r.text(r.next())
		if err != nil {
			return err
		}
		if _, repeated := (*t)[id]; repeated {
			return r.fault("the key %.80q is repeated", id)
		}
		if err := r.expect(":", "a colon"); err != nil {
			return err
		}
		count, ok := integer(r.next())
		if !ok {
			return r.misplaced(fmt.Sprintf("a 64-bit count of tokens on place %.80q", id))
		}
		(*t)[id] = petri.Count(count)
		return nil
	})
}

func (r *reader) object(v reflect.Value) error {
	fields := r.fieldsOf(v)
	var seen uint64 // a bit for each field
	err := r.sequence("{", "}", "an object", func() error {
		key, ok := unquote(r.next())
		i := slices.IndexFunc(fields, func(f field) bool { return f.key == string(key) })
		switch {
		case !ok:
			return r.misplaced("a key")
		case i < 0 || len(key) == 0:
			return r.fault("unknown field %.80q", key)
		case seen&(1<<i) != 0:
			return r.fault("the key %q is repeated", key)
		}
		seen |= 1 << i
		if err := r.expect(":", "a colon"); err != nil {
			return err
		}
		if err := r.value(v.Field(i)); err != nil {
			return within("."+fields[i].key, err)
		}
		return nil
	})
	for i, f := range fields {
		if err == nil && f.required && seen&(1<<i) == 0 {
			return within("."+f.key, r.fault("it is missing; give a value such as %q", spellingsOf(v.Field(i))[1].json))
		}
	}
	return err
}

func (r *reader) fieldsOf(v reflect.Value) []field {
	fields, known := r.fields[v.Type()]
	if known {
		return fields
	}
	for f, value := range v.Fields() {
		key, _, _ := strings.Cut(f.Tag.Get("json"), ",")
		required := value.Kind() == enumKind && spellingsOf(value)[0].number != 0
		fields = append(fields, field{key: key, required: required})
	}
	r.fields[v.Type()] = fields
	return fields
}

// within puts a step in front of the path of a fault.
func within(step string, err error) error {
	if malformed, ok := errors.AsType[*malformedError](err); ok {
		malformed.path = step + malformed.path
	}
	return err
}
