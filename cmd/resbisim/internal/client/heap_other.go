//go:build !linux

package client

func expectNet(string) {}
