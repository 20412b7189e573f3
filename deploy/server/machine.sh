# shellcheck shell=bash
# The server itself: what it is, its engine, and the lock on what its sites share.

command_facts() {
  local site
  [[ -d /run/systemd/system ]] || fail "It does not run systemd." "use Debian or Ubuntu, or see docs/manifests.md."
  tell machine "$(uname -m)"
  tell engine "${ENGINE:-$(find_engine)}"
  tell addresses "$(ip -oneline address | awk '{ sub("/.*", "", $4); print $4 }')"
  tell listeners "$(foreign_listeners)"
  for site in "$STATE"/sites/*/live/release.json; do tell release "$(<"$site")"; done
}

command_set_up() {
  lock_server --exclusive
  if [[ -z $ENGINE ]]; then
    ENGINE=$(find_engine)
    [[ -n $ENGINE ]] || install_docker
    echo "$ENGINE" >"$STATE/engine"
  fi
  if [[ $ENGINE == docker ]]; then systemctl start docker.service 2>/dev/null || true; fi
  or_fail "$ENGINE does not answer" "log in, and see what \`$ENGINE info\` says." engine info
}

find_engine() {
  if command -v docker >/dev/null && [[ $(docker --version 2>&1) != *podman* ]]; then
    echo docker
  elif command -v podman >/dev/null; then
    echo podman
  fi
}

# Not podman: Ubuntu 22.04's is too old to keep networks apart.
install_docker() {
  local apt=(env DEBIAN_FRONTEND=noninteractive NEEDRESTART_MODE=l apt-get -o DPkg::Lock::Timeout=600 --yes)
  command -v apt-get >/dev/null || fail "It has no container engine, and no apt." "install Docker or podman there."
  umask 022
  or_fail "apt could not fetch its lists" "log in, and run apt-get update." "${apt[@]}" update
  or_fail "apt could not install Docker" "log in, and run apt-get install docker.io." \
    "${apt[@]}" --install-recommends install docker.io
  umask 077
  ENGINE=docker
}

# A container's monitor would inherit the locks, and hold them for as long as it runs.
engine() {
  "$ENGINE" "$@" 8>&- 9>&-
}

# lock_server --shared|--exclusive. It holds until the shell or subshell ends. Whoever needs a site's lock too takes that first.
lock_server() {
  exec 8>"$STATE/lock"
  flock --wait 900 "$1" 8 || fail "Another deploy has kept the server busy for 15 minutes." "run the command again."
}

# Replaces a file at one stroke, with the standard input.
write_file() {
  cat >"$1.new"
  mv -T "$1.new" "$1"
}

write_unit() {
  local file=/etc/systemd/system/$1 text
  text=$(cat)
  if [[ -e $file && $(<"$file") == "$text" ]]; then return; fi
  write_file "$file" <<<"$text"
  chmod 644 "$file"
  systemctl daemon-reload
}

# Repeats a command until it succeeds, for that many seconds at most.
within() {
  local deadline=$((SECONDS + $1))
  until "${@:2}"; do
    ((SECONDS < deadline)) || return 1
    sleep 0.1
  done
}
