# Merged over compose.yml where rootless podman can make no network. The containers then share the machine's, so each
# must keep to loopback, and to ports that no other site's stack has.
services:
  site:
    network_mode: host
    ports: !reset []
    environment:
      MAYFLY_LISTEN: 127.0.0.1

  minio:
    network_mode: host
    ports: !reset []
    command:
      - server
      - /data
      - --address=127.0.0.1:${MAYFLY_DEV_STORE_PORT}
      - --console-address=127.0.0.1:${MAYFLY_DEV_CONSOLE_PORT}

  mailpit:
    network_mode: host
    ports: !reset []
    environment:
      MP_UI_BIND_ADDR: 127.0.0.1:${MAYFLY_DEV_MAIL_PORT}
      MP_SMTP_BIND_ADDR: 127.0.0.1:${MAYFLY_DEV_SMTP_PORT}

  redis:
    network_mode: host
    command: [--bind, 127.0.0.1, --port, "${MAYFLY_DEV_REDIS_PORT}", --save, ""]

  mariadb:
    network_mode: host
    environment:
      BIND_ADDRESS: 127.0.0.1
      MYSQL_TCP_PORT: ${MAYFLY_DEV_MARIADB_PORT}
