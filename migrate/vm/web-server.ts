import path from "node:path";
import { decodeText } from "../../host/text.ts";

/** A file of the old machine's, by its path there. */
export interface Text {
  file: string;
  text: string;
}

/** An Apache VirtualHost or an nginx server, or a file that has neither. */
export interface Host extends Text {
  root?: string;
  name?: string;
}

/** Where Debian, Red Hat, FreeBSD and Bitnami keep the settings of Apache, nginx and PHP-FPM. */
export const serverFiles = [
  ...["apache2.conf", "envvars", "conf-enabled/*", "sites-enabled/*"].map((file) => `/etc/apache2/${file}`),
  ...["/etc/httpd/conf/httpd.conf", "/etc/httpd/conf.d/*.conf", "/etc/httpd/sites-enabled/*"],
  ...["/etc/nginx/sites-enabled/*", "/etc/nginx/conf.d/*.conf", "/usr/local/etc/apache24/Includes/*.conf"],
  ...["/opt/bitnami/apache*/conf/vhosts/*.conf", "/opt/bitnami/nginx/conf/server_blocks/*.conf"],
  ...["/etc/php/*/fpm/pool.d/*.conf", "/etc/php5/fpm/pool.d/*.conf", "/etc/php-fpm.d/*.conf"],
];

export function parseHosts(files: Text[]): Host[] {
  return files.flatMap(({ file, text: raw }) =>
    decodeText(Buffer.from(raw))
      .replace(/^\s*[#;].*$/gm, "")
      .split(/(?=<VirtualHost\b|^\s*server\s*\{)|(?<=<\/VirtualHost>)/im)
      .map((text) => ({
        file,
        text,
        root: valueOf("DocumentRoot|root", text)?.replace(/(?<=.)\/+$/, ""),
        name: /^\s*(?:ServerName|server_name)\s.*?([\w-]+(\.[\w-]+)+)/im.exec(text)?.[1],
      })),
  );
}

const value = String.raw`(?:"((?:[^"\\\n]|\\.)*)"|'([^'\n]*)'|(\S+?)(?=;?(?:\s|$)))`;

function valueOf(names: string, text: string): string | undefined {
  return unquoted(new RegExp(String.raw`^\s*(?:${names})\s+${value}`, "im").exec(text)?.slice(1) ?? []);
}

function unquoted([double, single, bare]: (string | undefined)[]): string | undefined {
  return double?.replace(/\\(["\\])/g, "$1") ?? single ?? bare;
}

/** The variables that the web server gives PHP, which a login shell lacks. Later texts win. */
export function serverEnv(texts: Text[]): Record<string, string> {
  const setter = String.raw`(?:(?:SetEnv|fastcgi_param)[ \t]+(\w+)[ \t]+|env\[(\w+)\][ \t]*=[ \t]*|export[ \t]+(\w+)=)`;
  const env: Record<string, string> = {};
  for (const { text } of texts) {
    for (const [, a, b, c, ...rest] of text.matchAll(new RegExp(String.raw`^\s*${setter}${value}`, "gim"))) {
      const [name = "", setting = ""] = [a ?? b ?? c, unquoted(rest)];
      if (!/^\$\w/.test(setting) && !/^(PATH|LD_\w+|HTTPS)$/.test(name)) env[name] = setting;
    }
  }
  return env;
}

const denial = /\b(deny\s+(from\s+)?all|require\s+(all\s+denied|valid-user|user|group|ip|local)|internal\s*;)/i;

/** The folders among the uploads that these hosts deny. `urlPath` is the uploads' own: `/wp-content/uploads`. */
export function deniedFolders(hosts: Host[], uploadsFolders: string[], urlPath: string): string[] {
  const apache = /<(Directory|Location)(?:Match)?\s+(?:~\s*)?"?([^">]+)"?\s*>(.*?)<\/\1/gis;
  const nginx = /\b(location)\s+(?:[=^~*]+\s*)?"?([^"\s{]+)"?\s*\{([^{}]*)\}/g;
  const sections = hosts.flatMap(({ text }) => [...text.matchAll(apache), ...text.matchAll(nginx)]);
  const denied = sections.flatMap(([, , place = "", body = ""]) => {
    if (!denial.test(body.replace(/<(Files|LimitExcept).*?<\/\1/gis, ""))) return [];
    const plain = place.replace(/^\^|\/?(\(?\.\*\)?)?\$?$/g, "").replace(/\\(?=[./-])/g, "");
    // A pattern that picks files by their ending names no folder.
    if (/[*$(|]/.test(plain)) return [];
    return [...uploadsFolders, urlPath].map((top) => path.posix.relative(top, path.posix.resolve("/", plain)));
  });
  return [...new Set(denied.filter((folder) => !folder.startsWith("..")))];
}

/** Lines that send visitors elsewhere, other than to https or www. Only .htaccess is carried over. */
export function redirectsIn(hosts: Host[]): Text[] {
  const redirect =
    /^\s*(Redirect(Match|Permanent|Temp)?\s+(\w+\s+)?"?\^?\/[^\s"]|rewrite\s.*\b(permanent|redirect);)/im;
  return hosts.filter(({ text }) => redirect.test(text));
}
