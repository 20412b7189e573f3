#!/bin/bash
# Mayfly's program on a server, run as root by `mayfly deploy` over ssh, and by systemd. docs/deploy.md has its files.
# Sites that different releases of Mayfly deployed share those files, so their layout is a format.
set -euo pipefail
shopt -s nullglob inherit_errexit
umask 077
export LC_ALL=C.UTF-8 PATH=$PATH:/usr/local/sbin:/usr/sbin:/sbin:/snap/bin
# With this, podman would leave a container in the cgroup of the unit that started it.
unset INVOCATION_ID

FORMAT=1
STATE=/var/lib/mayfly-server
PROGRAM=$(dirname "$(readlink -f "$0")")
ENGINE=$(cat "$STATE/engine" 2>/dev/null || true)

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

# ssh hands its command to a login shell, which may be any. In base64, an argument means the same to all of them.
words=()
for word; do
  if [[ $word == base64:* ]]; then IFS= read -rd '' word < <(base64 -d <<<"${word#base64:}") || true; fi
  words+=("$word")
done

[[ -e $STATE/format ]] || echo "$FORMAT" >"$STATE/format"
if (($(<"$STATE/format") > FORMAT)); then
  fail "A newer Mayfly has set this server up." "upgrade this site's Mayfly."
fi
"command_${words[0]}" "${words[@]:1}"
