import { execa } from "execa";
import { expect, test } from "vitest";
import { packagePath } from "../../../host/package.ts";
import { deniedFolders, parseHosts, redirectsIn, serverEnv } from "../../../migrate/vm/web-server.ts";

const apache = `
<Directory />
  Require all denied
</Directory>
<VirtualHost *:80>
  ServerName www.example.org:80
  # DocumentRoot /var/www/old
  DocumentRoot "/var/www/my site/"
  SetEnv DB_PASS "a b;c"
  Redirect permanent / https://www.example.org/
  <Directory "/var/www/my site/wp-content/uploads/members/">
    Require valid-user
  </Directory>
  <Directory "/var/www/my site/wp-content/uploads">
    <FilesMatch "\\.php$">
      Require all denied
    </FilesMatch>
  </Directory>
  <LocationMatch "^/wp-content/uploads/paid/.*$">
    Deny from all
  </LocationMatch>
</VirtualHost>`;

const nginx = `
server {
  server_name _ shop.example.org;
  root /srv/shop;
  rewrite ^/old$ /new permanent;
  location ~* /wp-content/uploads/.*\\.php$ { deny all; }
  location ^~ /wp-content/uploads/invoices/ { internal; }
  location ~ \\.php$ {
    fastcgi_param SCRIPT_FILENAME $document_root$fastcgi_script_name;
    fastcgi_param DB_USER shop;
  }
}`;

const hosts = parseHosts([
  { file: "a.conf", text: apache.replaceAll("\n", "\r\n") },
  { file: "n.conf", text: nginx },
  { file: "www.conf", text: "env[DB_NAME] = shop\n;env[DB_HOST] = old\nenv[PATH] = /bin" },
]);

test("the roots and names of Apache's and nginx's hosts are found", () => {
  expect(hosts.filter(({ root }) => root).map(({ root, name }) => [root, name])).toEqual([
    ["/var/www/my site", "www.example.org"],
    ["/srv/shop", "shop.example.org"],
  ]);
});

test("the variables that they give PHP are found", () => {
  expect(serverEnv(hosts)).toEqual({ DB_PASS: "a b;c", DB_USER: "shop", DB_NAME: "shop" });
});

test("a denied folder among the uploads is found, and a rule against PHP alone denies none", () => {
  const denied = deniedFolders(hosts, ["/var/www/my site/wp-content/uploads"], "/wp-content/uploads");
  expect(denied).toEqual(["members", "paid", "invoices"]);
});

test("a redirect to https is not worth a warning, and one of a page is", () => {
  expect(redirectsIn(hosts).map(({ file }) => file)).toEqual(["n.conf"]);
});

test.each([
  ["db.example.org", ["db.example.org", null, null]],
  ["127.0.0.1:3307", ["127.0.0.1", 3307, null]],
  ["[::1]:3307", ["::1", 3307, null]],
  ["localhost:/run/my sql.sock", ["localhost", null, "/run/my sql.sock"]],
  [":/tmp/mysql.sock", ["localhost", null, "/tmp/mysql.sock"]],
  ["p:localhost:3306:/tmp/mysql.sock", ["localhost", null, "/tmp/mysql.sock"]],
])("DB_HOST %s is split as WordPress splits it", async (value, parts) => {
  const code = "require $argv[1]; echo json_encode(Mayfly\\Remote\\Database::address($argv[2]));";
  const { stdout } = await execa("php", ["-r", code, packagePath("migrate/vm/remote/database.php"), value]);
  expect(JSON.parse(stdout)).toEqual(parts);
});
