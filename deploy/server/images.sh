# shellcheck shell=bash
# Images come as layers, which are kept, so that a deploy sends only new ones. Each engine has its own rules for an
# archive that leaves layers out, so the engine gets a whole archive, put together here.

# Tells which of those layers the server lacks. The others are marked as wanted, which saves them from pruning.
command_missing_layers() {
  local layer
  for layer; do
    touch --no-create "$STATE/layers/$layer"
    [[ -e $STATE/layers/$layer ]] || tell missing "$layer"
  done
}

command_receive_layer() {
  local layer=$1 draft=$STATE/layers/$1.$$
  mkdir -p "$STATE/layers"
  if ! cat >"$draft" || [[ $(gzip -dc "$draft" | sha256sum) != "$layer "* ]]; then
    rm -f "$draft"
    fail "A layer of the image did not arrive whole." "check that the server's disk has room, and deploy again."
  fi
  mv "$draft" "$STATE/layers/$layer"
}

command_save_image() {
  engine save "$1" | gzip -1
}

has_image() {
  engine image inspect "$1" >/dev/null 2>&1
}

load_image() {
  local release=$1 image layers
  image=$(<"$release/image")
  if has_image "$image"; then return; fi
  [[ -e $release/manifest.json ]] || fail "The server no longer has the image $image." "deploy that code again."
  mapfile -t layers < <(sort -u "$release/layers")
  tar --create --directory "$release" manifest.json config.json --directory "$STATE/layers" "${layers[@]}" |
    or_fail "$ENGINE could not load the image" "check that the server's disk has room." engine load
}

# Removes the site's images that its live release does not list, and files that no site has wanted for an hour.
prune() {
  local image file
  for image in $(engine images --format '{{.Repository}}:{{.Tag}}' | grep "^localhost/mayfly-site/$NAME:"); do
    grep -qsxF "$image" "$SITE/live/keep" || engine rmi "$image" >/dev/null 2>&1 || true
  done
  while read -r file; do
    grep -qsxF "${file##*/}" /dev/null "$STATE"/sites/*/live/layers || rm -f "$file"
  done < <(find "$STATE/layers" -type f -mmin +60)
  while read -r file; do
    [[ -n $(find "$STATE/sites" -maxdepth 2 -name program -lname "$file") ]] || rm -rf "$file"
  done < <(find "$STATE/programs" -mindepth 1 -maxdepth 1 -mtime +1)
}
