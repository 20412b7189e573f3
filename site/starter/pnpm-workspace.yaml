# pnpm runs no package's install script unless it is named here. This one gets Mayfly's SQLite library.
allowBuilds:
  better-sqlite3: true
