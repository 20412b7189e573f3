# yaml-language-server: $schema=node_modules/wp-mayfly/site/mayfly.schema.json
# All the code that the site runs. Nothing can be installed in wp-admin: add it here, and build again.
format: 1
name: "__NAME__"

# The first is the fallback for a missing theme. A child theme's parent is listed too.
themes:
  - ./themes/__NAME__-child
  - twentytwentyfive

# From wordpress.org, a URL, or a folder or zip in this repository. mayfly.lock pins what is downloaded.
# plugins:
#   - contact-form-7
#   - ./plugins/bought.zip

# languages: [de_DE]

# What `mayfly update --deploy` takes by itself: off, security, minor or all.
# auto-update: minor

# Whom editors are told to ask when they want code changed, and who is mailed if the site stops being updated.
# contact: me@example.org
