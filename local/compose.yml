# The local stack. `mayfly dev` sets the variables, and adds files to this one: compose.host.yml where it must,
# .mayfly/dev/site.yml, which it writes, and the site's own compose.dev.yml, if there is one.
#
# No service depends on another, since podman-compose cannot wait for one to be healthy. `mayfly dev` starts the site
# last, once its buckets are made, and stops it first, so that its last write reaches them.
services:
  site:
    image: ${MAYFLY_DEV_SITE_IMAGE}
    # The same port inside and out, so that WordPress can reach itself at its own URL.
    ports:
      - "127.0.0.1:${MAYFLY_DEV_SITE_PORT}:${MAYFLY_DEV_SITE_PORT}"
    cap_drop: [ALL]
    # Otherwise SELinux hides the mounted code, or the repository has to be relabelled.
    security_opt: ["label=disable"]

  minio:
    image: ${MAYFLY_DEV_MINIO_IMAGE}
    command: [server, /data, --address, ":9000", --console-address, ":9001"]
    environment:
      MINIO_ROOT_USER: ${MAYFLY_DEV_ACCESS_KEY}
      MINIO_ROOT_PASSWORD: ${MAYFLY_DEV_SECRET}
      MINIO_UPDATE: "off"
    ports:
      - "127.0.0.1:${MAYFLY_DEV_STORE_PORT}:9000"
      - "127.0.0.1:${MAYFLY_DEV_CONSOLE_PORT}:9001"
    volumes:
      - minio:/data

  mailpit:
    profiles: [mail]
    image: ${MAYFLY_DEV_MAILPIT_IMAGE}
    environment:
      MP_DATABASE: /data/mailpit.db
      MP_DISABLE_VERSION_CHECK: "true"
      MP_SMTP_DISABLE_RDNS: "true"
    ports:
      - "127.0.0.1:${MAYFLY_DEV_MAIL_PORT}:8025"
    volumes:
      - mailpit:/data

  # These two bring their own entry points, which work in the official images and in one made of Debian's packages.
  redis:
    profiles: [redis]
    image: ${MAYFLY_DEV_REDIS_IMAGE}
    user: nobody
    entrypoint: [redis-server]
    command: [--protected-mode, "no", --save, ""]

  mariadb:
    profiles: [mariadb]
    image: ${MAYFLY_DEV_MARIADB_IMAGE}
    environment:
      MYSQL_PWD: ${MAYFLY_DEV_SECRET}
      BIND_ADDRESS: 0.0.0.0
    entrypoint: [sh, -ec]
    command:
      - |
        set -- --no-defaults --user=nobody --datadir=/var/lib/mysql --skip-name-resolve
        [ -d /var/lib/mysql/mysql ] || { chown nobody /var/lib/mysql; mariadb-install-db "$$@" --skip-test-db; }
        cat >/tmp/start.sql <<SQL
        CREATE DATABASE IF NOT EXISTS wordpress CHARACTER SET utf8mb4;
        CREATE OR REPLACE USER wordpress IDENTIFIED BY '$$MYSQL_PWD';
        GRANT ALL ON wordpress.* TO wordpress;
        SQL
        exec mariadbd "$$@" --bind-address="$$BIND_ADDRESS" --socket=/tmp/mariadb.sock --init-file=/tmp/start.sql
    volumes:
      - mariadb:/var/lib/mysql

volumes:
  minio:
  mailpit:
  mariadb:

x-podman:
  # A pod would rule out the user namespace that lets the site read the mounted code under rootless podman.
  in_pod: false
