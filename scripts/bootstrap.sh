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
  local stamp=$root/node_modules/.mayfly-installed pnpm=(pnpm) log
  cmp -s "$root/pnpm-lock.yaml" "$stamp" && return
  [[ $(pnpm --version 2>/dev/null) == 1[0-9].* ]] || pnpm=(npx --yes pnpm@10)
  echo "==> Install Mayfly's dependencies with ${pnpm[*]}" >&2
  if ! log=$(cd "$root" && CI=true npm_config_update_notifier=false "${pnpm[@]}" install --frozen-lockfile 2>&1); then
    tail -n 15 <<<"$log" >&2
    fail "the dependencies did not install." "run '${pnpm[*]} install' in $root to see all that it says."
  fi
  cp "$root/pnpm-lock.yaml" "$stamp.new"
  mv "$stamp.new" "$stamp"
}

# Runs one of scripts/tasks, which are for a checkout only, and so are not compiled.
task() {
  node --import "file://$root/node_modules/tsx/dist/loader.mjs" -- "$root/scripts/tasks/$1.ts" "${@:2}"
}

check_node
install_dependencies
"$root/scripts/compile"
