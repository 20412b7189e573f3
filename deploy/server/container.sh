# shellcheck shell=bash
# A release's container. Each function takes the release's id.

container_of() { echo "mayfly-$NAME-$1"; }
address_of() { echo "127.0.0.1:$(<"$SITE/releases/$1/port")"; }

is_running() {
  [[ $(engine container inspect --format '{{.State.Running}}' "$(container_of "$1")" 2>/dev/null) == true ]]
}

# It has no restart policy: an engine would bring back both containers of an unfinished deploy, and the wrong one
# could take the site. supervise.sh restarts the live one.
start_container() {
  local release=$SITE/releases/$1 network=mayfly-$NAME apart=()
  if [[ $ENGINE == podman ]]; then apart=(--disable-dns --opt isolate=true); fi
  engine network inspect "$network" >/dev/null 2>&1 || engine network create "${apart[@]}" "$network" >/dev/null || return
  remove_container "$1" || return
  engine run --detach --name "$(container_of "$1")" --label "wp-mayfly.site=$NAME" \
    --network "$network" --publish "$(address_of "$1"):8080" \
    --env-file "$release/env" --volume "$release/secrets:/run/mayfly-secrets:ro" \
    "${HARDENING[@]}" --memory "$(<"$release/memory")" --no-healthcheck \
    --log-driver journald --log-opt "tag=mayfly-site-$NAME" \
    "$(<"$release/image")" >/dev/null
}

# It fails unless the container is known to be gone.
remove_container() {
  local container left
  container=$(container_of "$1")
  engine stop -t 30 "$container" >/dev/null 2>&1 || true
  engine rm --force --volumes "$container" >/dev/null 2>&1 || true
  left=$(engine ps --all --quiet --filter "name=$container") && [[ -z $left ]]
}

log_of() {
  journalctl --sync
  journalctl "CONTAINER_NAME=$(container_of "$1")" --output cat --quiet | grep -v '^$' || true
}

# Prints the HTTP status of a path, or 0. A blank server has no curl.
status_of() {
  local release=$SITE/releases/$1 path=$2 url status=0
  url=$(<"$release/url")
  if { exec 3<>"/dev/tcp/127.0.0.1/$(<"$release/port")"; } 2>/dev/null; then
    printf 'GET %s HTTP/1.0\r\nHost: %s\r\nX-Forwarded-Proto: %s\r\nUser-Agent: Mayfly\r\n\r\n' \
      "$path" "${url#*://}" "${url%%:*}" >&3 2>/dev/null || true
    read -r -t 60 _ status _ <&3 2>/dev/null || status=0
    timeout 60 cat <&3 >/dev/null 2>&1 || true
    exec 3<&-
  fi
  echo "$status"
}

# Waits until the container accepts writes. It fails if the container exits first, or after ten minutes.
await_writable() {
  local deadline=$((SECONDS + 600)) looks=0
  until [[ $(status_of "$1" /_mayfly/writable) == 200 ]]; do
    if ((++looks % 10 == 0)) && ! is_running "$1"; then return 1; fi
    ((SECONDS < deadline)) || return 1
    sleep 0.1
  done
}

# Waits, for a minute at most, until the requests that Caddy has sent it by now are answered. Later ones do not count.
drain() {
  local address open
  address=$(address_of "$1")
  # Caddy may have read the upstream's file, and be about to connect.
  sleep 0.25
  open=$(connections_to "$address")
  [[ -z $open ]] || within 60 have_closed "$address" "$open" || true
}

connections_to() {
  ss -Htn state established dst "$1" | awk '{ print $3 }'
}

have_closed() {
  ! grep -qxF "$2" <<<"$(connections_to "$1")"
}
