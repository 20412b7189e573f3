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

# It is called where `set -e` is off. Whatever it cannot finish stays on record, for the next time.
settle() {
  local live
  live=$(live_release)
  engine version >/dev/null || return
  (lock_server --shared && abandon_next "$live" && serve "$live")
  local status=$?
  remove_others "$live" || return
  if [[ -z $live ]]; then
    withdraw_names
  else
    publish_names "$SITE/live" && return "$status"
  fi
}

# A deploy that did not finish. Its container may have claimed the site, and only a start takes that back at once.
abandon_next() {
  local live=$1 next
  [[ -e $SITE/next ]] || return 0
  next=$(<"$SITE/next")
  if [[ $next != "$live" ]] && may_have_claimed "$next"; then
    remove_container "$next" || return
    if [[ -n $live ]]; then
      hold reads writes
      drain "$live"
      remove_container "$live" || return
    fi
  fi
  rm "$SITE/next"
}

# One that refuses to start, as a broken image does, exits with 1 before it claims anything.
may_have_claimed() {
  local ending
  ending=$(engine container inspect --format '{{.State.Status}} {{.State.ExitCode}}' "$(container_of "$1")" 2>/dev/null)
  [[ -n $ending && ! $ending =~ ^(created.*|exited\ 1|stopped\ 1)$ || $(log_of "$1") == *"Claimed the site"* ]]
}

serve() {
  local live=$1
  if [[ -z $live ]]; then return; fi
  if is_running "$live"; then
    route_to "$live"
    return
  fi
  hold reads writes
  load_image "$SITE/live"
  start_container "$live" || return
  await_writable "$live"
  route_to "$live" && is_running "$live"
}

remove_others() {
  local release
  for release in "$SITE"/releases/*; do
    if [[ ${release##*/} == "$1" ]]; then continue; fi
    if [[ -s $release/port ]]; then drain "${release##*/}"; fi
    remove_container "${release##*/}" || return
    rm -rf "$release"
  done
}

route_to() {
  route reads "$(address_of "$1")"
  route writes "$(address_of "$1")"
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
  if [[ -L $SITE/live ]]; then remove_container "$(live_release)"; fi
}

start_supervisor() {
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
}
