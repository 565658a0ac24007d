package released

import (
	"cmp"
	"flag"
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"
)

const (
	module   = "github.com/resbisim/resbisim/"
	baseline = "testdata/api.txt"
)

var release = flag.String("release", "", "first rewrite the baseline from the checkout of a release in this `folder`")

func TestTheReleasedAPIStillHolds(t *testing.T) {
	if *release != "" {
		text := strings.Join(list(load(t, *release), nil), "\n") + "\n"
		must(t, os.WriteFile(baseline, []byte(text), 0o644))
	}
	text, err := os.ReadFile(baseline)
	must(t, err)
	promises := strings.Split(strings.TrimSpace(string(text)), "\n")
	if len(promises) < 100 {
		t.Fatalf("%s has only %d lines", baseline, len(promises))
	}
	for _, promise := range broken(promises, load(t, "../..")) {
		t.Errorf("no longer true: %s", promise)
	}
}

func TestWhatBreaksAPromise(t *testing.T) {
	const declarations = `type T struct{ A int }; func (T) M() {}; type I interface{ M() }; const C = 1`
	const function = `; func F(t T) {}`
	promises := list([]*types.Package{compile(t, "p", declarations+function)}, nil)
	for _, c := range []struct {
		old, new string
		breaks   bool
	}{
		{"A int", "A, B int", false},
		{"F(t T)", "F(renamed T)", false},
		{declarations, `import "q"; type T = q.T; type I = q.I; const C = q.C`, false},
		{declarations, `import "q"; type T q.T; type I = q.I; const C = q.C`, true},
		{function, "", true},
		{"F(t T)", "F(t ...T)", true},
		{"A int", "A int64", true},
		{"A int", "A int; b []int", true},
		{"(T) M", "(*T) M", true},
		{"{ M() }", "{ M(); N() }", true},
		{"C = 1", "C = 2", true},
	} {
		source := strings.Replace(declarations+function, c.old, c.new, 1)
		changed := compile(t, "p", source, compile(t, "q", declarations))
		if got := broken(promises, []*types.Package{changed}); (len(got) > 0) != c.breaks {
			t.Errorf("%q for %q breaks %q", c.new, c.old, got)
		}
	}
}

func broken(promises []string, packages []*types.Package) []string {
	facts := list(packages, promises)
	return slices.DeleteFunc(slices.Clone(promises), func(promise string) bool { return slices.Contains(facts, promise) })
}

// list states what a user of the packages can rely on, a fact to a line. A type that has moved since
// the promises were made, and left an alias, goes by its old name.
func list(packages []*types.Package, promises []string) []string {
	var facts []string
	current := map[string]string{} // by alias: the type that it stands for
	old := map[string]string{}     // by the name of a type that has moved
	for _, p := range packages {
		for _, name := range p.Scope().Names() {
			object := p.Scope().Lookup(name)
			if !object.Exported() {
				continue
			}
			name = path(p) + "." + name
			facts = append(facts, describe(name, object)...)
			if t, ok := object.(*types.TypeName); ok && t.IsAlias() {
				current[name] = spell(types.Unalias(t.Type()))
				if slices.Contains(promises, name+" is a type") {
					old[current[name]] = name
					facts = append(facts, name+" is a type")
				}
			}
		}
	}
	typeName := regexp.MustCompile(`[\w/]+\.\w+`)
	for i, fact := range facts {
		subject, rest, _ := strings.Cut(fact, " ")
		facts[i] = subject + " " + typeName.ReplaceAllStringFunc(rest, func(name string) string {
			name = cmp.Or(current[name], name)
			return cmp.Or(old[name], name)
		})
	}
	return facts
}

func describe(name string, object types.Object) []string {
	switch o := object.(type) {
	case *types.Const:
		return []string{name + " const " + spell(o.Type()) + " = " + o.Val().ExactString()}
	case *types.Var:
		return []string{name + " var " + spell(o.Type())}
	case *types.TypeName:
		kind := " is a type"
		if o.IsAlias() {
			kind = " stands for " + spell(types.Unalias(o.Type()))
		}
		return append([]string{name + kind}, describeType(name, o.Type())...)
	}
	return []string{name + " " + spell(object.Type())}
}

func describeType(name string, t types.Type) (facts []string) {
	if structure, ok := t.Underlying().(*types.Struct); ok {
		for field := range structure.Fields() {
			if field.Exported() {
				facts = append(facts, name+"."+field.Name()+" field "+spell(field.Type()))
			}
		}
	} else {
		// An interface is one fact, since a new method breaks those who implement it.
		facts = append(facts, name+" underlying "+spell(t.Underlying()))
	}
	if types.Comparable(t) {
		facts = append(facts, name+" comparable")
	}
	for i, receiver := range []types.Type{t, types.NewPointer(t)} {
		for method := range types.NewMethodSet(receiver).Methods() {
			if method.Obj().Exported() {
				facts = append(facts, name+"."+method.Obj().Name()+[]string{" method ", " *method "}[i]+spell(method.Type()))
			}
		}
	}
	return facts
}

// parameterName matches a name before its type. Users cannot rely on those.
var parameterName = regexp.MustCompile(`(\(|, )\w+ `)

func spell(t types.Type) string {
	return parameterName.ReplaceAllString(types.TypeString(t, path), "$1")
}

func path(p *types.Package) string { return strings.TrimPrefix(p.Path(), module) }

// load returns the public packages of a checkout, but for the generated ones.
func load(t *testing.T, folder string) (packages []*types.Package) {
	command := exec.CommandContext(t.Context(), "go", "list", "-export", "-f", "{{.ImportPath}} {{.Export}}", "./...")
	command.Dir, command.Stderr = folder, t.Output()
	listing, err := command.Output()
	must(t, err)
	private := regexp.MustCompile(`/(cmd|gen|internal)(/|$)`)
	var public []string
	files := map[string]string{}
	for line := range strings.Lines(string(listing)) {
		name, file, _ := strings.Cut(strings.TrimSpace(line), " ")
		if !private.MatchString(name) && file != "" {
			public, files[name] = append(public, name), file
		}
	}
	compiled := importer.ForCompiler(token.NewFileSet(), "gc", func(name string) (io.ReadCloser, error) {
		return os.Open(files[name])
	})
	for _, name := range public {
		p, err := compiled.Import(name)
		must(t, err)
		packages = append(packages, p)
	}
	return packages
}

// only is an importer of one package.
type only []*types.Package

func (o only) Import(string) (*types.Package, error) { return o[0], nil }

func compile(t *testing.T, name, source string, imported ...*types.Package) *types.Package {
	positions := token.NewFileSet()
	file, err := parser.ParseFile(positions, name, "package "+name+"; "+source, 0)
	must(t, err)
	p, err := (&types.Config{Importer: only(imported)}).Check(name, positions, []*ast.File{file}, nil)
	must(t, err)
	return p
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
