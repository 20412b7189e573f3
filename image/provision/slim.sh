#!/bin/sh
# Removes what a site never uses. It saves space only in the layer that installed it.
set -eu

# Apache depends on all of Perl, 50 MB, for its helper scripts. Those, apt and dpkg need perl-base and two modules.
find /usr/share/perl -type f ! -path '*/Getopt/Std.pm' ! -name if.pm -delete
rm -rf /usr/lib/*/perl/* /usr/lib/*/libperl.so.* /usr/bin/perl5*-linux-*
a2query -M
a2enmod --quiet mpm_prefork

# Poppler depends on GnuPG, for signatures.
(cd /usr/bin && rm -f dirmngr* gpg gpg-* gpgconf gpgsm gpgtar kbxutil)
rm -rf /usr/lib/gnupg /usr/share/gnupg

find /usr/share/doc -type f ! -name copyright -delete
rm -rf /usr/share/info/* /usr/share/locale/* /usr/share/man/*/* /var/cache/debconf/*-old /var/lib/dpkg/*-old
find /var/log -type f -delete
