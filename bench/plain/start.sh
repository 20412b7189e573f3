#!/bin/sh
# The usual recipe, on the same Apache, PHP, WordPress and driver as Mayfly's image, with none of its runtime.
set -eu
unset PHP_INI_SCAN_DIR
APACHE_PHP=$(echo /usr/lib/apache2/modules/libphp*.so)
export APACHE_PHP TMPDIR=/var/lib/mayfly
litestream restore -o /var/lib/mayfly/site.sqlite "$REPLICA_URL"
exec litestream replicate -log-level warn -exec "setsid /usr/sbin/apache2 -DFOREGROUND -f /plain/apache.conf" \
  /var/lib/mayfly/site.sqlite "$REPLICA_URL"
