import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";

/** A body, or where to redirect. `{site}` is the server's own address. */
export type Pages = Record<string, string | { to: string } | (() => string)>;

export async function serve(pages: Pages) {
  const asked: string[] = [];
  const server = createServer((request, response) => {
    asked.push(`${request.method} ${request.url}`);
    const page = pages[request.url!];
    if (page === undefined)
      return response.writeHead(404, { "content-type": "text/html" }).end(`Not at ${asked.length}`);
    if (typeof page === "object") return response.writeHead(301, { location: page.to.replace("{site}", url) }).end();
    const body = Buffer.from((typeof page === "string" ? page : page()).replaceAll("{site}", url));
    response.writeHead(200, { "content-type": "text/html; charset=UTF-8", "content-length": body.length }).end(body);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return { url, asked, [Symbol.dispose]: () => server.close().closeAllConnections() };
}
