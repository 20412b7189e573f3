# shellcheck shell=bash
# Reaching a site's live container.

# A deploy waits for the command, whose writes it would otherwise cut off.
command_wp() {
  local live
  choose_site "$1"
  lock_site --shared >/dev/null
  live=$(live_release)
  if ! is_running "$live"; then
    echo "The container of $NAME is not running. Its log may say why." >&2
    exit 1
  fi
  engine exec --interactive "$(container_of "$live")" wp "${@:2}"
}

command_statuses() {
  local path
  choose_site "$1"
  lock_site --shared
  for path in "${@:2}"; do tell status "$(status_of "$(live_release)" "$path")"; done
}

# logs NAME|--proxy JOURNALCTL_OPTIONS
command_logs() {
  local which=("CONTAINER_TAG=mayfly-site-$1" --output cat)
  if [[ $1 == --proxy ]]; then which=(SYSLOG_IDENTIFIER=mayfly-proxy --output short-iso --no-hostname); fi
  journalctl "${which[@]}" --no-pager --quiet "${@:2}"
}
