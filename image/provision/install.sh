#!/bin/sh
# Gives the base what it lacks of the PHP extensions in $EXTENSIONS, which on Debian come in $PACKAGES.
set -eu

loaded=$(php -m 2>/dev/null | sed 's/^Zend //')
lacking=
for extension in $EXTENSIONS; do
  echo "$loaded" | grep -qix "$extension" || lacking="$lacking $extension"
done
[ -n "$lacking" ] || exit 0

if command -v docker-php-ext-install >/dev/null; then
  # shellcheck disable=SC2086
  exec docker-php-ext-install $lacking
fi

# Without apt there is nothing to try, and check.php says what is missing.
command -v apt-get >/dev/null || exit 0

export DEBIAN_FRONTEND=noninteractive
apt-get update
# shellcheck disable=SC2086
apt-get install --yes --no-install-recommends $PACKAGES
apt-get clean
rm -rf /var/lib/apt/lists/*

# A base that came with PHP is someone's own, and may need what slim.sh removes.
[ -n "$loaded" ] || sh "$(dirname "$0")/slim.sh"
