# shellcheck shell=bash
# What the scripts here share. Sourcing it moves to the root of the repository, puts the pinned tools
# on the path, and makes a folder, $scratch, that is removed on exit.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
root=$PWD
PATH=$root/.ci/bin:$PATH
scratch=$(mktemp -d)
server=

clean_up() {
  if [[ $server ]]; then
    kill -KILL "$server" 2>/dev/null || true
    echo "The server's log:" && cat "$scratch/server.log"
  fi
  rm -rf "$scratch"
}
trap clean_up EXIT

step() { printf -- '-- %s\n' "$*"; }

fail() {
  printf '%s: %s\n' "$0" "$*" >&2
  exit 1
}

# expect PATTERN COMMAND... demands that the command succeeds, and prints a line that matches.
expect() {
  local pattern=$1 output
  shift
  output=$("$@") || fail "$* exited with $?: $output"
  grep -Eq -- "$pattern" <<<"$output" || fail "$* printed no line that matches '$pattern': $output"
}

# modules prints the folder of each Go module. Tests with heavy dependencies have their own.
modules() { git ls-files go.mod '*/go.mod' | xargs dirname; }

# await_log FILTER waits for the server to log what the jq filter selects from the array of its
# lines, and prints that.
await_log() {
  local deadline=$((SECONDS + 60)) found
  until found=$(jq -ers "$1" "$scratch/server.log" 2>/dev/null) && [[ $found ]]; do
    kill -0 "$server" 2>/dev/null || fail "the server has exited"
    ((SECONDS < deadline)) || fail "the server did not log: $1"
    sleep 0.1
  done
  echo "$found"
}

# start_server COMMAND... runs a serve command on a free loopback port, and sets $address.
start_server() {
  : >"$scratch/server.log"
  "$@" --listen 127.0.0.1:0 --log-format json 2>>"$scratch/server.log" &
  server=$!
  # shellcheck disable=SC2034 # the caller reads it
  address=$(await_log 'map(select(.msg == "listening"))[0].address')
}

# stop_server demands a clean drain.
stop_server() {
  kill -TERM "$server"
  wait "$server" || fail "the server exited with $?"
  server=
}
