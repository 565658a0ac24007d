package formula

import (
	"github.com/resbisim/resbisim/tableau/internal/netindex"
	"github.com/resbisim/resbisim/tableau/petri"
	"github.com/resbisim/resbisim/tableau/proof"
)

// rowBytes is about what a row of a certificate takes, without its tokens.
const rowBytes = 160

// Exporter copies formulas into a certificate, each once and after those that it refers to.
type Exporter struct {
	Bytes int // the memory held for the rows so far

	table    *Table
	into     *proof.Certificate
	formulas map[Formula]proof.FormulaID
	measures map[MeasureID]proof.MeasureID
}

// NewExporter returns an exporter that appends to c.
func (t *Table) NewExporter(c *proof.Certificate) *Exporter {
	return &Exporter{
		table: t, into: c, formulas: map[Formula]proof.FormulaID{}, measures: map[MeasureID]proof.MeasureID{},
	}
}

// Export returns the row of f or of its negation, which tell the same markings apart.
func (e *Exporter) Export(f Formula) proof.FormulaID {
	for todo := []Formula{f.positive()}; len(todo) > 0; {
		top, waiting := todo[len(todo)-1], len(todo)
		if e.formulas[top] == 0 {
			for _, part := range e.parts(top) {
				if e.formulas[part] == 0 {
					todo = append(todo, part)
				}
			}
			if len(todo) > waiting {
				continue // come back to it when its parts have rows
			}
			e.into.Formulas = append(e.into.Formulas, e.row(top))
			e.formulas[top] = proof.FormulaID(len(e.into.Formulas))
		}
		todo = todo[:waiting-1]
	}
	return e.formulas[f.positive()]
}

func (e *Exporter) parts(f Formula) []Formula {
	if f.Negated() {
		return []Formula{f.Not()}
	}
	return e.table.Node(f).Then
}

func (e *Exporter) row(f Formula) proof.Formula {
	n := e.table.Node(f)
	e.table.meter.Charge(10 + len(n.Then))
	bytes := rowBytes * (1 + min(len(n.Add), 2+len(n.Add)/4)) // a map of tokens is costly, and then grows slowly
	e.Bytes += bytes
	e.table.meter.Hold(bytes)
	if f.Negated() {
		return proof.Formula{Negate: e.formulas[f.Not()]}
	}
	row := proof.Formula{Add: proof.TokensOf(e.table.net.Net, n.Add)}
	switch n.Kind {
	case Fire:
		row.Fire = &proof.Fire{Label: e.table.net.Labels[n.Label]}
		for _, part := range n.Then {
			row.Fire.Then = append(row.Fire.Then, e.formulas[part])
		}
		if e.table.Weak() {
			row.Fire, row.Weak = nil, row.Fire
		}
	case Run:
		row.Run = &proof.Run{Labels: e.labels(n.Label), Firings: n.Firings}
	case Halt:
		row.Halt = &proof.Run{Labels: e.labels(n.Label), Firings: n.Firings}
	case Distance:
		row.Distance = &proof.Distance{Measure: e.measure(n.Measure), Firings: n.Firings}
	}
	return row
}

func (e *Exporter) labels(label netindex.Label) []petri.Label {
	if label == netindex.AllLabels {
		return nil
	}
	return []petri.Label{e.table.net.Labels[label]}
}

func (e *Exporter) measure(id MeasureID) proof.MeasureID {
	var missing []MeasureID
	for at := id; at != 0 && e.measures[at] == 0; at = e.table.measures.Get(at).Earlier {
		missing = append(missing, at)
	}
	for i := len(missing) - 1; i >= 0; i-- {
		m := e.table.measures.Get(missing[i])
		row := proof.Measure{Labels: e.labels(m.Label)}
		if m.Earlier != 0 {
			row.Changes = []proof.Change{{Measure: e.measures[m.Earlier], By: m.By}}
		}
		e.into.Measures = append(e.into.Measures, row)
		e.measures[missing[i]] = proof.MeasureID(len(e.into.Measures))
	}
	return e.measures[id]
}
