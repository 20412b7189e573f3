import { readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { silentReport } from "../../host/report.ts";
import { hostApt, sourcesList } from "../../image/apt-mirror.ts";
import { debianImage } from "../../image/debian-image.ts";
import { failureOf, folderOf } from "../site/support.ts";
import { testEngine } from "../support/engine.ts";
import { testImage } from "../support/image.ts";
import { startSite } from "../support/site.ts";
import { build, derivedBase, publishRealParts, tellingTheme, trialEnv } from "./support.ts";

const siteOn = (base: string, more = "") =>
  folderOf({ ...tellingTheme, "mayfly.yaml": `name: a\nbase: ${base}\nthemes: [./theme]\n${more}` });

async function serve(image: string) {
  await using site = await startSite({ image, env: trialEnv });
  await site.wp("post", "update", "1", "--post_title=Written");
  return { ...((await (await site.fetch("/")).json()) as object), exitCode: await site.stop() };
}

const arrangeAsOfficial = `
cd /usr/local && mkdir -p etc/php /usr/src/wordpress
cp -rL /etc/php/8.4/cli/conf.d etc/php/conf.d && rm etc/php/conf.d/*sockets.ini
for sapi in /etc/php/8.4/cli /etc/php/8.4/apache2; do rm -r $sapi/*; ln -s /usr/local/etc/php/conf.d $sapi/; done
php -r 'echo "disable_functions=", implode(",", get_extension_funcs("pcntl")), "\\n";' > /tmp/no-pcntl.ini
mv /tmp/no-pcntl.ini etc/php/conf.d/
mv /usr/bin/php8.4 bin/php && rm /usr/bin/php
mv /usr/lib/apache2/modules/libphp8.4.so /usr/lib/apache2/modules/libphp.so
test ! -e /etc/apache2/mods-enabled/headers.load
echo '<?php echo "The volume";' > /var/www/html/index.php
printf '#!/bin/sh\\nfor e; do echo "extension=$e" > /usr/local/etc/php/conf.d/$e.ini; done\\n' > bin/docker-php-ext-install
chmod +x bin/docker-php-ext-install`;

test("a site serves on a base that is arranged as the official wordpress image is", async () => {
  const base = await derivedBase(
    "localhost/mayfly-test/wordpress:php8.4-apache",
    `COPY arrange /tmp/
     RUN sh -e /tmp/arrange
     ENV PHP_INI_DIR=/usr/local/etc/php APACHE_CONFDIR=/etc/apache2
     WORKDIR /var/www/html
     VOLUME /var/www/html
     EXPOSE 80
     STOPSIGNAL SIGWINCH
     ENTRYPOINT ["docker-entrypoint.sh"]
     CMD ["apache2-foreground"]`,
    { arrange: arrangeAsOfficial },
  );
  const { tag } = await build(siteOn(base, "php: {extensions: [sockets]}"));
  const extensions = expect.arrayContaining(["sockets"]);
  expect(await serve(tag)).toMatchObject({ sapi: "apache2handler", title: "Written", extensions, exitCode: 0 });
}, 900_000);

test("a site serves when built as `upstream` builds it, on a bare Debian 12 that gets PHP from apt", async () => {
  await testImage();
  const { mirror, settings } = await hostApt();
  // Like Debian's own image, it has only perl-base.
  const script = `apt-get purge --yes usrmerge perl-modules-5.36
cat > /etc/apt/sources.list <<'END'\n${sourcesList("bookworm", mirror).join("\n")}\nEND
cat > /etc/apt/apt.conf.d/99host <<'END'\n${settings.join("\n")}\nEND`;
  const engine = await testEngine();
  const base = await debianImage({
    engine,
    suite: "bookworm",
    packages: ["usr-is-merged"],
    script,
    report: silentReport,
  });

  const web = await publishRealParts();

  const dir = siteOn(base, "php: {extensions: [bcmath]}\nimage-format: webp");
  const { tag, bytes } = await build(dir, { sources: "upstream" });
  expect(bytes).toBeLessThan(400e6);
  const [php, extensions] = [expect.stringMatching(/^8\.2\./), expect.arrayContaining(["bcmath", "intl"])];
  expect(await serve(tag)).toMatchObject({ php, extensions, title: "Written", exitCode: 0 });
  web.stop();
  expect(await build(dir, { sources: "upstream", tag })).toMatchObject({ changed: false });

  const lock = `${dir}/mayfly.lock`;
  const format1 = readFileSync(lock, "utf8")
    .replace("format: 2", "format: 1")
    .replace(/^ +code: .*\n/gm, "");
  writeFileSync(lock, format1);
  const { said } = await build(dir, { sources: "upstream", tag, locked: true });
  expect([readFileSync(lock, "utf8"), said.at(-1)]).toEqual([format1, expect.stringContaining("an earlier format")]);
}, 900_000);

test.each([
  ["no-module", "rm /usr/lib/apache2/modules/libphp*.so", "The base lacks Apache with mod_php"],
  ["no-gd", "rm /etc/php/*/apache2/conf.d/*gd.ini", "The base lacks the PHP extension gd."],
])("a base with %s in Apache stops the build", async (name, command, expected) => {
  const base = await derivedBase(`localhost/mayfly-test/base:${name}`, `RUN ${command}`);
  expect(await failureOf(build(siteOn(base)))).toContain(expected);
});
