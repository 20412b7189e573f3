# yaml-language-server: $schema=node_modules/wp-mayfly/site/mayfly.schema.json
format: 1
name: brochure
wordpress: "7.1"
base: debian:trixie
themes:
  - ./themes/brochure-child
  - twentytwentyfive
plugins:
  - akismet@5.7.2
  - ./plugins/bought.zip
  - from: https://example.org/forms-main.zip
    slug: forms
  - { from: contact-form-7, auto-update: security }
mu-plugins:
  - ./tweaks.php
languages: [de_DE]
php:
  settings:
    max_input_vars: 3000
  extensions: [imagick]
drop-ins:
  - ./object-cache.php
files:
  - ./robots.txt
  - { from: ./public, to: / }
constants:
  WP_POST_REVISIONS: 20
apache: ./redirects.conf
writable:
  - wp-content/gallery
  - { path: wp-content/scratch, keep: false }
private-uploads:
  - members/
page-cache:
  exclude: [/shop/*]
  ignore-cookies: [my_consent]
image-format: webp
auto-update: minor
contact: Sam (sam@example.org)
multisite: subfolder
sqlite-driver: 3.0.2
