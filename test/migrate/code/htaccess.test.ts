import { expect, test } from "vitest";
import { carryHtaccess } from "../../../migrate/code/htaccess.ts";
import { layoutOf } from "../../../migrate/code/layout.ts";

const carry = (text: string) => carryHtaccess(text, "https://old.example");

const single = String.raw`<IfModule mod_rewrite.c>
RewriteEngine On
RewriteRule .* - [E=HTTP_AUTHORIZATION:%{HTTP:Authorization}]
RewriteBase /
RewriteRule ^index\.php$ - [L]
RewriteCond %{REQUEST_FILENAME} !-f
RewriteCond %{REQUEST_FILENAME} !-d
RewriteRule . /index.php [L]
</IfModule>`;

const network = String.raw`RewriteRule ^([_0-9a-zA-Z-]+/)?wp-admin$ $1wp-admin/ [R=301,L]
RewriteCond %{REQUEST_FILENAME} -f [OR]
RewriteCond %{REQUEST_FILENAME} -d
RewriteRule ^ - [L]
RewriteRule ^([_0-9a-zA-Z-]+/)?(wp-(content|admin|includes).*) $2 [L]
RewriteRule ^([_0-9a-zA-Z-]+/)?(.*\.php)$ $2 [L]
RewriteRule . index.php [L]`;

test.each([
  ["a single site's rules", single],
  ["a network's rules", network],
  ["a cache's block", "# BEGIN WPSuperCache\nRewriteRule ^(.*) /x.html [L]\nHeader set A b\n# END WPSuperCache"],
  ["a redirect to https", "RewriteCond %{HTTPS} off\nRewriteRule ^ https://%{HTTP_HOST}%{REQUEST_URI} [R=301,L]"],
  ["a redirect to www", "RewriteCond %{HTTP_HOST} !^www\nRewriteRule (.*) https://www.old.example/$1 [R=301]"],
  [
    "a redirect of the front page to www",
    "RewriteCond %{HTTP_HOST} !^www\nRewriteRule ^$ https://www.old.example/ [R]",
  ],
])("%s are left to the image", (_name, text) => {
  expect(carry(text)).toEqual({ lines: [], dropped: [] });
});

test("redirects are kept in order with their conditions, and no longer lead to the old address", () => {
  const text = String.raw`# Redirect /commented /out
  redirect 301 /old https://www.old.example/new/
Redirect /shop https://old.example.shop/
RedirectMatch gone \
^/2009/
RewriteCond %{QUERY_STRING} ^id=7$
RewriteRule ^page\.php$ "http://old.example/seven/?" [R=301,L]
${single}`;
  expect(carry(text).lines).toEqual([
    "RewriteEngine On",
    "redirect 301 /old /new/",
    "Redirect /shop https://old.example.shop/",
    "RedirectMatch gone ^/2009/",
    "RewriteCond %{QUERY_STRING} ^id=7$",
    String.raw`RewriteRule ^page\.php$ "/seven/?" [R=301,L]`,
  ]);
});

test("a redirect made in cPanel works at any address", () => {
  const text = String.raw`RewriteCond %{HTTP_HOST} ^old\.example$ [OR]
RewriteCond %{HTTP_HOST} ^www\.old\.example$
RewriteRule ^carte$ "https\:\/\/old\.example\/menu\/" [R=301,L]`;
  expect(carry(text).lines).toEqual(["RewriteEngine On", 'RewriteRule ^carte$ "/menu/" [R=301,L]']);
});

test("other directives are named without their values, and a section's redirects stay with it", () => {
  const text = `AuthType Basic\nphp_value memory_limit 1G\nHeader set Token abc\n<If "%{TIME_HOUR} > 22">\nRedirect / /closed\n</If>`;
  expect(carry(text)).toEqual({
    lines: [],
    dropped: ["AuthType", "php_value memory_limit", "Header", '<If "%{TIME_HOUR} > 22">'],
  });
});

test("a WordPress in a folder of its own is served from the folder above", () => {
  expect(layoutOf("/var/www/wp", {}, { home: "https://a.example/", siteurl: "https://a.example/wp" })).toMatchObject({
    webRoot: "/var/www",
    uploads: "/var/www/wp/wp-content/uploads",
    movedUploadsUrl: "https://a.example/wp/wp-content/uploads",
    movedContentPath: "/wp/wp-content",
  });
});
