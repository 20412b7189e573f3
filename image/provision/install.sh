#!/bin/sh
# Gives the base what it lacks of the Debian packages in $TOOLS, and of the PHP extensions in $EXTENSIONS, which on
# Debian come in $PACKAGES.
# shellcheck disable=SC2086 # The lists are to be split into words.
set -eu

# Without apt there is nothing to try, and check.php says what is missing.
apt_install() {
  if [ $# -eq 0 ] || ! command -v apt-get >/dev/null; then
    return
  fi
  apt-get update
  DEBIAN_FRONTEND=noninteractive apt-get install --yes --no-install-recommends "$@"
  apt-get clean
  rm -rf /var/lib/apt/lists/*
}

wanted=
for tool in $TOOLS; do
  dpkg-query --status "$tool" 2>/dev/null | grep -q '^Status: .* installed$' || wanted="$wanted $tool"
done

loaded=$(php -m 2>/dev/null | sed 's/^Zend //')
lacking=
for extension in $EXTENSIONS; do
  echo "$loaded" | grep -qix "$extension" || lacking="$lacking $extension"
done
if [ -n "$lacking" ] && command -v docker-php-ext-install >/dev/null; then
  docker-php-ext-install $lacking
elif [ -n "$lacking" ]; then
  wanted="$wanted $PACKAGES"
fi
apt_install $wanted

# Debian's PHP reads the system's time zones, whose former names are a package of their own since Debian 13.
php -r 'exit(@timezone_open("Asia/Calcutta") ? 0 : 1);' || apt_install tzdata-legacy

# A base that came with PHP is someone's own, and may need what slim.sh removes.
[ -n "$loaded" ] || sh "$(dirname "$0")/slim.sh"
