// Package released has only tests, which hold the exported Go API to that of the last release.
//
// They do the job of golang.org/x/exp/cmd/apidiff, which takes a type that has moved to another package
// and left an alias for a breaking change. The API in gen is left to buf breaking.
package released
