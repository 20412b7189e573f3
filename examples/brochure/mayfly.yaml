# yaml-language-server: $schema=../../site/mayfly.schema.json
name: brochure
themes:
  - ./themes/brochure
constants:
  # The example asks nothing of any other server, wordpress.org included.
  WP_HTTP_BLOCK_EXTERNAL: true
