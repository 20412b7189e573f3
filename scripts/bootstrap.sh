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
  echo "==> Install Mayfly's dependencies with ${pnpm[*]} (the first time, this can take two minutes)" >&2
  if ! log=$(pnpm_install "${pnpm[@]}") && ! { install_compiler && log=$(pnpm_install "${pnpm[@]}"); }; then
    tail -n 15 <<<"$log" >&2
    fail "the dependencies did not install." "run '${pnpm[*]} install' in $root to see all that it says."
  fi
  cp "$root/pnpm-lock.yaml" "$stamp.new"
  mv "$stamp.new" "$stamp"
}

pnpm_install() (
  local prefix
  prefix=$(node -p 'path.resolve(fs.realpathSync(process.execPath), "../..")')
  # Where better-sqlite3 cannot download its binary it compiles one, and Node's headers cannot be downloaded either.
  [[ -f $prefix/include/node/node.h ]] && export npm_config_nodedir=${npm_config_nodedir:-$prefix}
  cd "$root" && CI=true npm_config_update_notifier=false "$@" install --frozen-lockfile 2>&1
)

# Fails when there is nothing to install, or no apt to do it with.
install_compiler() {
  local as_root=(env DEBIAN_FRONTEND=noninteractive)
  command -v apt-get >/dev/null || return
  ! { command -v g++ && command -v make && command -v python3; } >/dev/null || return
  ((EUID == 0)) || as_root=(sudo "${as_root[@]}")
  echo "==> Install g++, make and python3 with apt, to compile better-sqlite3" >&2
  "${as_root[@]}" apt-get update >/dev/null
  "${as_root[@]}" apt-get -o DPkg::Lock::Timeout=300 install --yes --no-install-recommends g++ make python3 >/dev/null
}

# Runs one of scripts/tasks, which are for a checkout only, and so are not compiled.
task() {
  node --import "file://$root/node_modules/tsx/dist/loader.mjs" -- "$root/scripts/tasks/$1.ts" "${@:2}"
}

check_node
install_dependencies
"$root/scripts/compile"
