# shellcheck shell=bash
# The server itself: what it is, its engine, and the lock on what its sites share.

command_facts() {
  local site
  [[ -d /run/systemd/system ]] ||
    fail "The server does not run systemd." "use Debian or Ubuntu, or see docs/manifests.md."
  if [[ -z $ENGINE && -e /snap/bin/docker ]]; then
    fail "The server's Docker is a snap, which cannot read $STATE." "run snap remove docker there, and deploy again."
  fi
  tell machine "$(uname -m)"
  tell engine "${ENGINE:-$(find_engine)}"
  tell addresses "$(ip -oneline address | awk '{ sub("/.*", "", $4); print $4 }')"
  tell listeners "$(foreign_listeners)"
  for site in "$STATE"/sites/*/live/release.json; do tell release "$(<"$site")"; done
}

command_set_up() {
  if [[ -z $ENGINE ]]; then
    lock_server --exclusive
    ENGINE=$(find_engine)
    [[ -n $ENGINE ]] || install_docker
  fi
  if [[ $ENGINE == docker ]]; then systemctl start docker.service 2>/dev/null || true; fi
  or_fail "$ENGINE does not respond" "log in, and see what \`$ENGINE info\` says." engine info
  write_file "$STATE/engine" <<<"$ENGINE"
}

# Podman before 4.2, as on Ubuntu 22.04, cannot keep networks apart.
find_engine() {
  if command -v docker >/dev/null && [[ $(docker --version 2>&1) != *podman* ]]; then
    echo docker
  elif command -v podman >/dev/null && ! [[ $(podman --version) =~ version\ ([123]|4\.[01])\. ]]; then
    echo podman
  fi
}

install_docker() {
  command -v apt-get >/dev/null ||
    fail "The server has no container engine, and no apt." "install Docker or podman there."
  or_fail "apt could not fetch its lists" "log in, and run apt-get update." apt_get update
  or_fail "apt could not install Docker" "log in, and run apt-get install docker.io." \
    apt_get --install-recommends install docker.io
  ENGINE=docker
}

# A server that has just booted is often updating itself, and apt's own timeout does not cover all of its locks.
apt_get() (
  local said deadline=$((SECONDS + 600))
  umask 022
  until said=$(DEBIAN_FRONTEND=noninteractive NEEDRESTART_MODE=l apt-get --yes "$@" 2>&1 8>&- </dev/null); do
    if [[ $said != *"Could not get lock"* ]] || ((SECONDS > deadline)); then
      echo "$said"
      return 1
    fi
    sleep 2
  done
)

# A container's monitor would inherit the locks, and hold them for as long as it runs.
engine() {
  "$ENGINE" "$@" 8>&- 9>&-
}

# lock_server --shared|--exclusive. It holds until the shell or subshell ends. Whoever needs a site's lock too takes that first.
lock_server() {
  exec 8>"$STATE/lock"
  flock --wait 900 "$1" 8 || fail "Another deploy has kept the server busy for 15 minutes." "run the command again."
}

# Replaces a file with the standard input, whole or not at all.
write_file() {
  local draft=$1.$BASHPID.new
  if cat >"$draft" && mv -T "$draft" "$1"; then return; fi
  rm -f "$draft"
  return 1
}

write_unit() {
  local file=/etc/systemd/system/$1 text
  text=$(cat)
  if [[ -e $file && $(<"$file") == "$text" ]]; then return; fi
  (umask 022 && write_file "$file" <<<"$text")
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
