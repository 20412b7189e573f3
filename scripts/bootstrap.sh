# shellcheck shell=bash
# Sourced by the scripts beside it. Installs the checkout's dependencies and compiles it, each only when stale.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

fail() {
  printf 'Error: %s\nTry: %s\n' "$1" "$2" >&2
  exit 1
}

check_node() {
  command -v node >/dev/null || fail "Node is not installed." "install Node 20.19 or later."
  local major minor
  IFS=. read -r major minor _ <<<"$(node --version | tr -d v)"
  ((major > 20 || (major == 20 && minor >= 19))) || fail "Node $major.$minor is too old." "install Node 20.19 or later."
}

install_dependencies() {
  local stamp=$root/node_modules/.mayfly-installed pnpm=(pnpm)
  cmp -s "$root/pnpm-lock.yaml" "$stamp" && return
  [[ $(pnpm --version 2>/dev/null) == 1[0-9].* ]] || pnpm=(npx --yes pnpm@10)
  echo "==> Install Mayfly's dependencies with ${pnpm[*]} (the first time, this can take two minutes)" >&2
  (cd "$root" && CI=true npm_config_update_notifier=false "${pnpm[@]}" install --frozen-lockfile --silent >&2) ||
    fail "the dependencies did not install." "run '${pnpm[*]} install' in $root to see why."
  cp "$root/pnpm-lock.yaml" "$stamp"
}

compile() {
  local stamp=$root/dist/.compiled
  # Folders count too, since removing a file changes only its folder.
  if [[ -f $stamp ]] && [[ -z $(cd "$root" && find scripts site image migrate replica local deploy host \
    -name rootfs -prune -o \( -name '*.ts' -o -type d \) -newer "$stamp" -print -quit 2>/dev/null) ]]; then
    return
  fi
  rm -rf "$root/dist"
  "$root/node_modules/.bin/tsc" -p "$root/tsconfig.build.json" >&2
  touch "$stamp"
}

check_node
install_dependencies
compile
