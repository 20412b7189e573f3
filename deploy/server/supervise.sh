# shellcheck shell=bash
# The link sites/NAME/live says which release should serve, and `settle` makes that so, from any state. It ends each
# deploy, good or bad, and systemd runs it after a boot, a crash, or a deploy that was killed.

choose_site() {
  NAME=$1
  SITE=$STATE/sites/$NAME
}

live_release() {
  basename "$(readlink "$SITE/live" || true)"
}

# lock_site --shared|--exclusive. It holds until the shell or subshell ends.
lock_site() {
  mkdir -p "$STATE/locks"
  exec 9>"$STATE/locks/$NAME"
  if flock --nonblock "$1" 9; then return; fi
  tell note "Waiting for another deploy, a start or a wp command to end"
  flock --wait 900 "$1" 9 || fail "$NAME has been busy for 15 minutes." "end any mayfly wp that is open, and try again."
}

settle() {
  local live other
  live=$(live_release)
  # A deploy that did not finish. Its container may have claimed the site, and only a start takes that back at once.
  if [[ -e $SITE/next ]]; then
    other=$(<"$SITE/next")
    if [[ $other != "$live" ]] && may_have_claimed "$other"; then
      remove_container "$other"
      if [[ -n $live ]]; then stop_live "$live"; fi
    fi
    rm "$SITE/next"
  fi

  if [[ -n $live ]] && is_running "$live"; then route_to "$live"; fi
  for other in "$SITE"/releases/*; do
    other=${other##*/}
    if [[ $other == "$live" ]]; then continue; fi
    if [[ -e $SITE/releases/$other/port ]]; then drain "$other"; fi
    remove_container "$other"
    rm -rf "$SITE/releases/$other"
  done

  if [[ -z $live ]]; then
    withdraw_names
    return
  fi
  if ! is_running "$live"; then
    hold reads writes
    start_container "$live" || return
    await_writable "$live" || true
    route_to "$live"
  fi
  publish_names "$SITE/live" && is_running "$live"
}

# One that refuses to start, as a broken image does, exits with 1 before it claims anything.
may_have_claimed() {
  local ending
  ending=$(engine container inspect --format '{{.State.Status}} {{.State.ExitCode}}' "$(container_of "$1")" 2>/dev/null) &&
    [[ $ending != "exited 1" && $ending != "stopped 1" && $ending != created* ]]
}

route_to() {
  route reads "$(address_of "$1")"
  route writes "$(address_of "$1")"
}

stop_live() {
  hold reads writes
  drain "$1"
  remove_container "$1"
}

# One round of the site's unit. It goes on as the site's current program, which a deploy may have changed.
command_supervise() {
  local pause=${2:-2}
  choose_site "$1"
  if (lock_site --exclusive && settle) >/dev/null && [[ -L $SITE/live ]]; then
    pause=2
    timeout 60 "$ENGINE" wait "$(container_of "$(live_release)")" >/dev/null 2>&1 || true
  else
    # Each start downloads the database, so one that keeps failing is tried less and less often.
    echo "$NAME does not start. The next try is in $pause s."
    sleep "$pause"
    pause=$((pause < 150 ? pause * 2 : 300))
  fi
  exec "$SITE/program/main.sh" supervise "$NAME" "$pause"
}

command_stop() {
  choose_site "$1"
  remove_container "$(live_release)"
}

start_supervisor() (
  lock_server --exclusive
  ln -sfT "$PROGRAM" "$SITE/program.new"
  mv -T "$SITE/program.new" "$SITE/program"
  # The container is stopped after the supervisor, which would start it again.
  write_unit mayfly@.service <<END
[Unit]
Description=The Mayfly site %i
Wants=network-online.target
After=network-online.target docker.service
StartLimitIntervalSec=0

[Service]
ExecStart=$STATE/sites/%i/program/main.sh supervise %i
ExecStopPost=$STATE/sites/%i/program/main.sh stop %i
Restart=always
RestartSec=2

[Install]
WantedBy=multi-user.target
END
  systemctl enable --quiet --now "mayfly@$NAME.service"
)
