# shellcheck shell=bash
# Putting a release live, and taking a site off the server. A release is an image and its settings, in a folder.

# activate NAME ID LIVE_ID [keep-settings], with the release's files on the standard input.
command_activate() {
  local id=$2 expected=$3 settings=${4:-} status
  # Once the files are here, the work needs no connection, and ends with one release or the other live.
  trap '' HUP PIPE
  choose_site "$1"
  lock_site --exclusive
  if [[ $(live_release) != "$expected" ]]; then
    fail "Another deploy of $NAME has gone live meanwhile, and stays." "run the command again, to replace it."
  fi
  set +e
  (
    set -e
    receive_release "$id" "$settings"
    start_supervisor
    switch_to "$id"
  )
  status=$?
  settle >/dev/null 2>&1
  if [[ -L $SITE/live ]]; then prune; else (remove_site); fi
  exit "$status"
}

# The input is a line "PATH BASE64" for each file, and then "end".
receive_release() {
  local release=$SITE/releases/$1 file contents
  mkdir -p "$release/secrets"
  if [[ $2 == keep-settings ]]; then cp -a "$SITE"/live/{env,secrets,url,memory,site.caddy} "$release"; fi
  while read -r file contents && [[ $file != end ]]; do base64 -d <<<"$contents" >"$release/$file"; done
  [[ $file == end ]] || fail "The release did not arrive whole." "deploy again."
  # The container's user must read them. The folders above keep the server's other users out.
  chmod -R a+rX "$release/secrets"
  free_port >"$release/port"
}

# One that the kernel never hands out by itself, and that no other release has.
free_port() {
  local port
  while port=$((20000 + RANDOM % 10000)); do
    if ! grep -qsx "$port" /dev/null "$STATE"/sites/*/releases/*/port && [[ -z $(ss -Hltn "sport = :$port") ]]; then break; fi
  done
  echo "$port"
}

switch_to() {
  local id=$1 live said
  live=$(live_release)
  load_image "$SITE/releases/$id"
  if [[ -z $live ]]; then hold reads writes; fi
  publish_names "$SITE/releases/$id"
  # A reload of Caddy, for another site, would end the requests that wait.
  lock_server --shared
  if [[ -n $live ]]; then
    # The old container refuses saves once the new one has the site. Reads go on.
    hold writes
    tell note "Saves wait while the new container starts"
    drain "$live"
  fi

  echo "$id" >"$SITE/next"
  said=$(start_container "$id" 2>&1) || fail "$ENGINE could not start the container:"$'\n'"$said" "deploy again."
  await_writable "$id" || refuse "$id" "The new container did not start"
  check_front_page "$id"

  ln -sfT "releases/$id" "$SITE/live.new"
  sync --file-system "$SITE"
  mv -T "$SITE/live.new" "$SITE/live"
  sync "$SITE"
  route_to "$id"
}

check_front_page() {
  local status
  if grep -qixE 'MAYFLY_ALLOW_BROKEN=(true|1|yes|on)' "$SITE/releases/$1/env"; then return; fi
  status=$(status_of "$1" /)
  ((status > 0 && status < 500)) || refuse "$1" "The new container's front page fails (status $status)"
}

refuse() {
  tell refused "$1"
  fail "$2, and got no visitor. Its log ends:"$'\n'"$(log_of "$1" | tail -n 15)" "fix that, and deploy again."
}

command_remove() {
  trap '' HUP PIPE
  choose_site "$1"
  lock_site --exclusive
  or_fail "$ENGINE does not respond" "start it, and try again." engine version
  remove_site
}

remove_site() {
  if [[ -L $SITE/program ]]; then systemctl disable --quiet --now "mayfly@$NAME.service"; fi
  rm -f "$SITE/live"
  settle || fail "$ENGINE did not remove the container of $NAME." "see that \`$ENGINE ps\` works there, and try again."
  engine network rm "mayfly-$NAME" >/dev/null 2>&1 || true
  prune
  rm -rf "$SITE"
}
