package service

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"slices"
	"testing"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
)

// tokens and tree are what a client in any language would write, knowing only the .proto files.
type tokens = map[string]int64

type tree struct {
	transitions map[string]*pb.Transition
	nodes       map[uint64]*pb.Node
	children    map[uint64][]uint64
	expanded    map[uint64]bool
	seen        map[uint64]bool
}

func newTree(net *pb.Net) *tree {
	t := &tree{map[string]*pb.Transition{}, map[uint64]*pb.Node{}, map[uint64][]uint64{}, map[uint64]bool{}, map[uint64]bool{}}
	for _, transition := range net.GetTransitions() {
		t.transitions[transition.GetId()] = transition
	}
	return t
}

func (t *tree) fold(e *pb.Event) error {
	var subject uint64
	switch kind := e.GetKind().(type) {
	case *pb.Event_Open:
		return t.add(kind.Open)
	case *pb.Event_Answer:
		return t.add(kind.Answer)
	case *pb.Event_Reduce:
		return t.add(kind.Reduce)
	case *pb.Event_Restart, *pb.Event_Progress:
		return nil
	default: // the others name a node
		subject = max(e.GetExpand().GetNode(), e.GetIdentity().GetNode(), e.GetRefute().GetNode(), e.GetWithdraw().GetNode(), e.GetDetach().GetNode())
	}
	node := t.nodes[subject]
	switch {
	case node == nil:
		return errors.New("no such node")
	case e.GetIdentity() != nil && !maps.Equal(node.GetLeft(), node.GetRight()):
		return errors.New("the sides differ")
	case e.GetWithdraw() != nil:
		t.remove(subject)
	case e.GetDetach() != nil:
		t.children[node.GetParent()] = slices.DeleteFunc(t.children[node.GetParent()], func(id uint64) bool { return id == subject })
	case e.GetExpand() != nil:
		t.expanded[subject] = true
	}
	for _, child := range e.GetExpand().GetChildren() {
		if err := t.add(child); err != nil {
			return err
		}
	}
	return nil
}

func (t *tree) remove(id uint64) {
	for _, child := range t.children[id] {
		t.remove(child)
	}
	delete(t.nodes, id)
	delete(t.children, id)
	delete(t.expanded, id)
}

func (t *tree) add(node *pb.Node) error {
	parent := t.nodes[node.GetParent()]
	isRoot := node.GetQuestion() != nil || node.GetLemma() != nil
	switch {
	case t.seen[node.GetId()] || node.GetId() == 0:
		return errors.New("the id is not new")
	case isRoot != (node.GetParent() == 0) || !isRoot && parent == nil:
		return errors.New("the parent is wrong")
	case node.GetAttack() != nil && !t.followsAttack(parent, node):
		return errors.New("the attack and its answer do not give this pair")
	case node.GetReduction() != nil && !t.followsRule(parent, node):
		return errors.New("the rule does not give this pair")
	}
	t.seen[node.GetId()], t.nodes[node.GetId()] = true, node
	t.children[node.GetParent()] = append(t.children[node.GetParent()], node.GetId())
	return nil
}

// sides returns the named side first.
func sides(node *pb.Node, side pb.Side) (tokens, tokens) {
	if side == pb.Side_SIDE_RIGHT {
		return node.GetRight(), node.GetLeft()
	}
	return node.GetLeft(), node.GetRight()
}

func (t *tree) followsAttack(parent, child *pb.Node) bool {
	a := child.GetAttack()
	attacker, defender := sides(parent, a.GetSide())
	attack, answer := t.transitions[a.GetTransition()], t.transitions[a.GetAnswer()]
	return t.expanded[parent.GetId()] && attack.GetLabel() == a.GetLabel() && answer.GetLabel() == a.GetLabel() &&
		gives(plus(attacker, a.GetContext(), 1), attack.GetPre(), attack.GetPost(), 1, child.GetLeft()) &&
		gives(plus(defender, a.GetContext(), 1), answer.GetPre(), answer.GetPost(), 1, child.GetRight())
}

func (t *tree) followsRule(parent, child *pb.Node) bool {
	r := child.GetReduction()
	rule := t.nodes[r.GetRule()]
	before, kept := sides(parent, r.GetSide())
	after, other := sides(child, r.GetSide())
	return t.expanded[r.GetRule()] && maps.Equal(kept, other) &&
		(gives(before, rule.GetLeft(), rule.GetRight(), r.GetTimes(), after) || gives(before, rule.GetRight(), rule.GetLeft(), r.GetTimes(), after))
}

func plus(m, n tokens, times int64) tokens {
	sum := tokens{}
	maps.Copy(sum, m)
	for place, count := range n {
		if sum[place] += times * count; sum[place] == 0 {
			delete(sum, place)
		}
	}
	return sum
}

func gives(m, from, to tokens, times int64, want tokens) bool {
	for range times {
		for place, count := range from {
			if m[place] < count {
				return false
			}
		}
		m = plus(plus(m, from, -1), to, 1)
	}
	return maps.Equal(m, want)
}

func TestStreamFoldsIntoLegalTree(t *testing.T) {
	f := start(t)
	identity := &pb.NetFile{Content: &pb.NetFile_Data{Data: must(os.ReadFile("../examples/identity.pnml"))}}
	places := must(f.ReadNet(t.Context(), &pb.ReadNetRequest{Source: &pb.ReadNetRequest_File{File: identity}})).GetNet().GetPlaces()
	for i, request := range []*pb.CheckRequest{
		watched(shop(), "ten", "2*five"),
		watched(shop(), "3*five", "2*ten"),
		watched(identity, places[0].GetId(), places[1].GetId()),
		watched(ring(20, "p"), "p0", "p1"),
		watched(heaps(), "60*p", "59*q"),
	} {
		for _, strategy := range []pb.Strategy{pb.Strategy_STRATEGY_FAST, pb.Strategy_STRATEGY_PAPER} {
			t.Run(fmt.Sprint(i, strategy), func(t *testing.T) {
				request.Strategy, request.Budget = strategy, &pb.Budget{Nodes: 10_000}
				request.Relabel = []*pb.RelabelRule{{Pattern: ".*", Label: "new-$0"}}
				net := must(f.ReadNet(t.Context(), &pb.ReadNetRequest{Source: &pb.ReadNetRequest_File{File: request.GetFile()}, Relabel: request.GetRelabel()}))
				got := must(collect(f.Check(t.Context(), request)))
				forest := newTree(net.GetNet())
				for n, e := range got.GetEvents() {
					if err := forest.fold(e); err != nil {
						t.Fatalf("event %d, %v: %v", n, e, err)
					}
				}
				// A search that stops may have made nodes that it never showed.
				seen, made := int64(len(forest.seen)), got.GetResult().GetStatistics().GetNodes()
				if seen == 0 || seen > made || seen < made && got.GetResult().GetVerdict() == pb.Verdict_VERDICT_EQUIVALENT {
					t.Errorf("the stream has %d nodes, and the search made %d", seen, made)
				}
			})
		}
	}
}
