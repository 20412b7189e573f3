#!/bin/sh
# Has Apache read the site's own directives, with the modules that the runtime loads.
set -eu

php=$(find /usr/lib/apache2/modules -name 'libphp*.so' | head -n 1)
{
  grep -h '^ *LoadModule .* modules/' /opt/mayfly/apache/*.conf
  echo "LoadModule php_module $php"
  echo 'ServerName localhost'
  echo 'ErrorLog /dev/null'
  echo 'DocumentRoot /srv/site'
  printf '<Directory /srv/site>\nInclude /opt/mayfly/site/apache.conf\n</Directory>\n'
} >/tmp/directives.conf
/usr/sbin/apache2 -t -d /usr/lib/apache2 -f /tmp/directives.conf
rm /tmp/directives.conf
