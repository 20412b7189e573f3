import type { Engine } from "../../host/engine.ts";
import type { Report } from "../../host/report.ts";
import { debianImage } from "../../image/debian-image.ts";

const system = ["systemd", "systemd-sysv", "dbus", "openssh-server", "sudo", "iproute2"];
const engines = ["docker.io", "podman", "runc", "netavark", "iptables"];

/** The engines are taken out again, and their packages become a repository on the server's own disk. */
const script = String.raw`
  mkdir /srv/apt && cd /srv/apt && cp /var/cache/apt/archives/*.deb .
  for deb in *.deb; do
    dpkg-deb --field "$deb"
    printf 'Filename: ./%s\nSize: %s\nSHA256: %s\n\n' "$deb" "$(stat -c %s "$deb")" "$(sha256sum "$deb" | cut -c-64)"
  done >Packages
  apt-get purge --yes --auto-remove ${engines.join(" ")}
  echo 'deb [trusted=yes] file:/srv/apt ./' >/etc/apt/sources.list
  useradd --create-home --shell /bin/sh --password '*' keeper
  echo 'keeper ALL=(ALL) NOPASSWD: ALL' >/etc/sudoers.d/keeper
  cat >/etc/systemd/system/offline.service <<END
[Service]
Type=oneshot
ExecStart=-/bin/ip route del default
[Install]
WantedBy=multi-user.target
END
  systemctl enable offline.service
  systemctl mask getty.target systemd-sysctl.service systemd-binfmt.service systemd-modules-load.service`;

/** A blank Debian 12 with systemd and sshd, on which apt can install Docker or podman with no route out. */
export function serverImage(engine: Engine, report: Report): Promise<string> {
  return debianImage({ engine, report, suite: "bookworm", packages: [...system, ...engines], script });
}
