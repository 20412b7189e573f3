# No install script is needed, but pnpm 11 and later refuse to install until each is decided. `allowScripts` in
# package.json says the same to npm.
allowBuilds:
  "@photostructure/sqlite": false
  cpu-features: false
  esbuild: false
  protobufjs: false
  ssh2: false
