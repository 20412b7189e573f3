# pnpm 11 and later refuse to install until each install script is allowed or denied. Mayfly needs none.
allowBuilds:
  "@photostructure/sqlite": false
