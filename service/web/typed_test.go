package web_test

import "testing"

func TestRequestsAsPeopleTypeThem(t *testing.T) {
	s := start(t, nil)
	const pair = `"left": "p", "right": "q"`
	for _, c := range []struct {
		status       int
		fields, want string
	}{
		{200, pair, `"verdict":"VERDICT_EQUIVALENT"`},
		{200, `"left": {"tokens": {"p": 1}}, "right": 0`, `"verdict":"VERDICT_NOT_EQUIVALENT"`},
		{200, pair + `, "relation": "bisimilarity", "timeout": 30`, `"relation":"RELATION_BISIMILARITY"`},
		{200, pair + `, "strategy": "Paper", "relation": 1, "depth": null`, `"verdict":"VERDICT_EQUIVALENT"`},
		{200, `"left": "p", "right": "0", "hide": "a", "weak": "yes"`, `are weakly resource bisimilar`},
		{200, pair + `, "relabel": ["a=b", "x=y"], "hide": "a"`, `"label":"b"`},
		{400, `"left": "", "right": ""`, "the empty resource is written 0"},
		{400, pair + `, "relation": "equal"`, "expected resource-bisimilarity, resource-similarity or bisimilarity"},
		{400, pair + `, "dept": 1`, "unknown field"},
		{400, pair + `, "finish": "yes"`, "unknown field"},
		{400, pair + `, "left": "q"`, "is there twice"},
		{400, pair + `, "omitCertificate": true, "omit_certificate": true`, "is there twice"},
		{400, pair + `, "net": {}`, "there is both a file and a net"},
		{400, pair + `, "timeout": 1, "budget": {"time": "2s"}`, "both a timeout and a budget.time"},
		{400, pair + `, "budget": "10s"`, `expected an object such as {\"time\":\"10s\"}`},
		{400, pair + `, "hide": "("`, `"field":"relabel"`},
	} {
		s.expect(c.status, c.want, rpc+"Decide", text("{"+net+", "+c.fields+"}"))
	}
	s.expect(400, "the server opens no file", rpc+"Decide", text(`{"file": "shop.net", `+pair+`}`))
	s.expect(400, "first_file", rpc+"Compare", text(`{"first": "old.net", "second": "new.net"}`))
	s.expect(400, `"code":3`, rpc+"Decide", text(`["left"]`))
	s.expect(200, `{"result":{"result":{"verdict":"VERDICT_EQUIVALENT"`, rpc+"Compare", text(`{"events": "none", "weak": true,
		"firstFile": {"text": "pl p (1)\ntr a p ->"}, "second_file": {"text": "pl p (1)\ntr tau p -> q\ntr a q ->"}}`))
}
