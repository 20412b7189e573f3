path: /srv/site
apache_modules: [mod_rewrite]
