package main

import "runtime/debug"

// version is set for a release, with -ldflags "-X main.version=v1.2.3".
var version string

// releaseVersion falls back on what the Go tool records: a tag, or a pseudo-version with the commit.
func releaseVersion() string {
	if version != "" {
		return version
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}
