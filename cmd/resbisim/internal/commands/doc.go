// Package commands has every command but serve. Each turns its arguments into a request, makes the
// call in a [client.Session], and prints the answer.
package commands
