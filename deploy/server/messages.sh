# shellcheck shell=bash
# What the program tells the CLI: lines that a login's banner cannot be mistaken for. server.ts reads them.

# The connection may be gone, and the work must go on without it.
tell() {
  printf '\nmayfly:%s %s\n' "$1" "$(printf %s "$2" | base64 -w0)" 2>/dev/null || true
}

fail() {
  tell error "$1"
  tell try "$2"
  exit 1
}

# Runs a command in silence. If it fails, the error has its last words.
or_fail() {
  local what=$1 advice=$2 said
  said=$("${@:3}" 2>&1) || fail "$what:"$'\n'"$(tail -n 6 <<<"$said")" "$advice"
}
