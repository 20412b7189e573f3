# Which install scripts may run: pnpm 11 and later refuse to install until each is decided. `allowScripts` in
# package.json says the same to npm, and `pnpm` there to a pnpm older than 10.26.
allowBuilds:
  better-sqlite3: true
  cpu-features: false
  esbuild: false
  protobufjs: false
  ssh2: false
