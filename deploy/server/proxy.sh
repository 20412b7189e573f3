# shellcheck shell=bash
# One Caddy for all sites, on the server's own network, where it sees the visitors' addresses.
# It reads a site's upstreams from two files at each request, so moving traffic needs no reload.

PROXY=$STATE/proxy

# route reads|writes ADDRESS
route() {
  local file=$PROXY/config/upstreams/$NAME.$1
  if [[ -e $file && $(<"$file") == "$2" ]]; then return; fi
  printf %s "$2" | write_file "$file"
}

# hold reads|writes…. Nothing listens at that address, so a request waits while Caddy tries again.
hold() {
  local kind
  for kind; do route "$kind" 127.0.0.1:1; done
}

# Runs the newest Caddy of that image, or of a later one that another site has asked for.
command_start_proxy() {
  local image id said
  mkdir -p "$PROXY/data" "$PROXY/config/sites" "$PROXY/config/upstreams"
  [[ -e $PROXY/config/Caddyfile ]] || write_file "$PROXY/config/Caddyfile"
  image=$({ echo "$1" && cat "$PROXY/image" 2>/dev/null || true; } | sort --version-sort | tail -n 1)
  if ! said=$(timeout 300 "$ENGINE" pull --quiet "$image" 2>&1); then
    has_image "$image" || fail "$ENGINE could not fetch $image:"$'\n'"$said" "check that the server can reach Docker Hub."
    tell warning "The server could not look for a newer Caddy: $(tail -n 1 <<<"$said")"
  fi
  write_file "$PROXY/image" <<<"$image"
  id=$(engine image inspect --format '{{.Id}}' "$image")
  id=${id#sha256:}
  id=${id:0:12}
  if [[ $(proxy_id) != "$id" ]] || ! systemctl is-active --quiet "mayfly-proxy@$id.service"; then replace_proxy "$id"; fi
}

proxy_id() {
  cat "$PROXY/id" 2>/dev/null || true
}

# Two can listen on the same ports, so the new one starts before the old one stops.
replace_proxy() {
  local id=$1 unit=mayfly-proxy@$1.service before said
  lock_server --exclusive
  before=$(proxy_id)
  write_proxy_unit
  systemctl start "$unit"
  if ! within 30 reload_proxy "$id" >/dev/null 2>&1; then
    said=$(journalctl "_SYSTEMD_UNIT=$unit" --lines 4 --output cat)
    if [[ $before != "$id" ]]; then systemctl stop "$unit"; fi
    if [[ -z $before || $before == "$id" ]]; then fail "Caddy does not start:"$'\n'"$said" "see journalctl -u $unit."; fi
    tell warning "A newer Caddy does not start, so the previous one stays: $said"
    return
  fi
  systemctl enable --quiet "$unit"
  write_file "$PROXY/id" <<<"$id"
  if [[ -n $before && $before != "$id" ]]; then
    systemctl disable --quiet --now "mayfly-proxy@$before.service"
    engine rmi "$before" >/dev/null 2>&1 || true
  fi
}

write_proxy_unit() {
  local client
  client=$(command -v "$ENGINE")
  write_unit mayfly-proxy@.service <<END
[Unit]
Description=Caddy, in front of Mayfly's sites
Wants=network-online.target
After=network-online.target docker.service
StartLimitIntervalSec=0

[Service]
# When one listener closes, the connections in its queue pass to the other.
ExecStartPre=-/bin/sh -c 'echo 1 >/proc/sys/net/ipv4/tcp_migrate_req'
ExecStartPre=-$client rm --force mayfly-proxy-%i
ExecStart=$client run --rm --name mayfly-proxy-%i --network host --log-driver none --memory 256m \\
  ${HARDENING[*]} --tmpfs /config --cap-add NET_BIND_SERVICE \\
  --env XDG_DATA_HOME=/data --volume $PROXY/data:/data --volume $PROXY/config:/etc/caddy:ro \\
  %i caddy run --config /etc/caddy/Caddyfile
ExecStop=-$client stop -t 15 mayfly-proxy-%i
SyslogIdentifier=mayfly-proxy
Restart=always
RestartSec=1

[Install]
WantedBy=multi-user.target
END
}

# With the configuration unchanged, this only shows that Caddy has loaded it.
reload_proxy() {
  engine exec "mayfly-proxy-$1" caddy reload --config /etc/caddy/Caddyfile "${@:2}"
}

# Caddy then asks at once for a certificate that it lacks, and not after its usual hours.
command_reload_proxy() {
  lock_server --exclusive
  or_fail "Caddy did not reload" "see mayfly logs --proxy." reload_proxy "$(proxy_id)" --force
}

command_root_certificate() {
  local file=$PROXY/data/caddy/pki/authorities/local/root.crt
  if [[ -e $file ]]; then tell certificate "$(<"$file")"; fi
}

# Has Caddy answer for the site as that release says. What Caddy refuses is taken out again: it would stop every site
# at the next start.
publish_names() (
  local file=$PROXY/config/sites/$NAME.caddy said
  if cmp -s "$1/site.caddy" "$file"; then return; fi
  lock_server --exclusive
  write_file "$file" <"$1/site.caddy"
  if said=$(reload_proxy "$(proxy_id)" 2>&1); then return; fi
  if [[ -e $SITE/live/site.caddy ]]; then write_file "$file" <"$SITE/live/site.caddy"; else rm "$file"; fi
  fail "Caddy refuses the site:"$'\n'"$(tail -n 1 <<<"$said")" "check SITENAME, --alias and --email."
)

withdraw_names() (
  [[ -e $PROXY/config/sites/$NAME.caddy ]] || return 0
  lock_server --exclusive
  rm -f "$PROXY/config/sites/$NAME.caddy" "$PROXY/config/upstreams/$NAME".{reads,writes}
  reload_proxy "$(proxy_id)" >/dev/null 2>&1 || true
)

# "PORT PROGRAM" for each listener but our own Caddy.
foreign_listeners() {
  local address process
  while read -r _ _ _ address _ process; do
    [[ $process =~ \"([^\"]*)\",pid=([0-9]+) ]] || continue
    if [[ /proc/${BASH_REMATCH[2]}/root/etc/caddy -ef $PROXY/config ]]; then continue; fi
    echo "${address##*:} ${BASH_REMATCH[1]}"
  done < <(ss -Hltnp)
}
