#!/bin/bash
# Mayfly's program on a server, run as root by `mayfly deploy` over ssh, and by systemd. docs/deploy.md has its files.
# Sites that different releases of Mayfly deployed share those files, so their layout is a format.
set -euo pipefail
shopt -s nullglob inherit_errexit
umask 077
export LC_ALL=C.UTF-8 PATH=$PATH:/usr/local/sbin:/usr/sbin:/sbin
# With this, podman would leave a container in the cgroup of the unit that started it.
unset INVOCATION_ID

FORMAT=1
STATE=/var/lib/mayfly-server
PROGRAM=$(dirname "$(readlink -f "$0")")
ENGINE=$(cat "$STATE/engine" 2>/dev/null || true)
HARDENING=(--read-only --cap-drop=ALL)
# Under podman with crun, AppArmor would then keep a container's processes from signalling each other.
if [[ $ENGINE == docker ]]; then HARDENING+=(--security-opt=no-new-privileges); fi

# shellcheck source-path=SCRIPTDIR
source "$PROGRAM/messages.sh"
# shellcheck source-path=SCRIPTDIR
source "$PROGRAM/machine.sh"
# shellcheck source-path=SCRIPTDIR
source "$PROGRAM/images.sh"
# shellcheck source-path=SCRIPTDIR
source "$PROGRAM/proxy.sh"
# shellcheck source-path=SCRIPTDIR
source "$PROGRAM/container.sh"
# shellcheck source-path=SCRIPTDIR
source "$PROGRAM/supervise.sh"
# shellcheck source-path=SCRIPTDIR
source "$PROGRAM/release.sh"
# shellcheck source-path=SCRIPTDIR
source "$PROGRAM/live.sh"

# The CLI sends its arguments as the first line of the input, where no login shell reads them and sudo does not log them.
words=("$@")
if (($# == 0)); then
  read -r line
  mapfile -d '' words < <(base64 -d <<<"$line")
fi

[[ -e $STATE/format ]] || echo "$FORMAT" >"$STATE/format"
if (($(<"$STATE/format") > FORMAT)); then
  fail "A newer Mayfly has set this server up." "upgrade this site's Mayfly."
fi
"command_${words[0]}" "${words[@]:1}"
