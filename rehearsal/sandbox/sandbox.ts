import { request as httpRequest, type IncomingMessage } from "node:http";
import { unescape } from "node:querystring";
import { buffer } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { temporaryFolder } from "../../host/cleanup.ts";
import type { Engine } from "../../host/engine.ts";
import { markKey } from "../../replica/site-mark.ts";
import type { StoreError } from "../../replica/store-error.ts";
import type { SiteCopy } from "../site-copy.ts";
import { broughtFolder, type Container, ports, startContainer } from "./container.ts";
import { Overlay } from "./overlay.ts";
import { s3Server } from "./s3-server.ts";

const startSeconds = 900;

/**
 * An image that runs on a copy of a site, as it would in production, under the site's own address. It has no network,
 * and no keys: its stores are overlays on this machine, which show it the real uploads and keep its changes.
 */
export class Sandbox implements AsyncDisposable {
  /** A multisite's other hosts are added as they are found. */
  readonly hosts: Set<string>;
  #storeFailure: StoreError | undefined;
  #container!: Container;
  readonly #scratch = temporaryFolder();
  readonly #buckets: Record<"private" | "public", Overlay>;

  private constructor(readonly copy: SiteCopy) {
    this.hosts = new Set([new URL(copy.siteUrl).host]);
    // With the record and the replica hidden, the container adopts the copy, as at a first start.
    const secret = { store: copy.privateStore, folders: ["files/"], keys: ["secrets.json"] };
    const open = copy.media && { store: copy.media.store, folders: ["uploads/"], hidden: [markKey] };
    this.#buckets = { private: new Overlay(this.#scratch.path, secret), public: new Overlay(this.#scratch.path, open) };
  }

  static async start(engine: Engine, image: string, copy: SiteCopy): Promise<Sandbox> {
    const sandbox = new Sandbox(copy);
    const stores = s3Server(sandbox.#buckets, (error) => (sandbox.#storeFailure ??= error));
    const onStoreConnection = (connection: unknown) => stores.emit("connection", connection);
    const { folder } = copy;
    sandbox.#container = await startContainer({ engine, image, env: settingsFor(copy), folder, onStoreConnection });
    return sandbox;
  }

  get container(): Container {
    return this.#container;
  }

  /** Waits until the site takes writes. False if it has exited instead. */
  async isServing(): Promise<boolean> {
    const deadline = Date.now() + startSeconds * 1000;
    while (Date.now() < deadline && (await this.#container.tunnel.ask("isRunning"))) {
      const probe = await this.fetch(`${this.copy.siteUrl}/_mayfly/writable`).catch(() => undefined);
      if (probe?.ok) return true;
      this.expectStoresWereRead();
      await sleep(100);
    }
    this.expectStoresWereRead();
    return false;
  }

  /** What is seen while the real stores fail says nothing of the site. */
  expectStoresWereRead(): void {
    if (this.#storeFailure) throw this.#storeFailure;
  }

  /** Whether a URL is the site's or its uploads', which are all that `fetch` reaches. */
  reaches(url: string): boolean {
    const { protocol = "", host = "" } = URL.parse(url) ?? {};
    return this.#uploadKey(url) !== undefined || (/^https?:$/.test(protocol) && this.hosts.has(host));
  }

  /** As the global `fetch`, but it follows no redirect. */
  async fetch(url: string, init: RequestInit = {}): Promise<Response> {
    if (!this.reaches(url)) throw new Error(`A rehearsal does not reach ${url}`);
    const request = new Request(url, init);
    const key = this.#uploadKey(url);
    return key === undefined ? this.#askApache(request, init.signal ?? undefined) : this.#readUpload(request, key);
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.#container[Symbol.asyncDispose]();
    this.#scratch[Symbol.dispose]();
  }

  #uploadKey(url: string): string | undefined {
    const base = this.copy.media && `${this.copy.media.url}/`.replace(/^https?:/, "");
    const rest = url.replace(/^https?:|[?#].*/gs, "");
    return base && rest.startsWith(`${base}uploads/`) ? unescape(rest.slice(base.length)) : undefined;
  }

  async #readUpload({ method }: Request, key: string): Promise<Response> {
    const object = await this.#buckets.public.find(key);
    if (!object) return new Response(null, { status: 404 });
    const body = method === "HEAD" ? null : await buffer(await object.read());
    return new Response(body, { headers: { ...object.headers, "content-length": String(object.size) } });
  }

  async #askApache(request: Request, signal: AbortSignal | undefined): Promise<Response> {
    const { host, protocol, pathname, search } = new URL(request.url);
    const body = request.body ? Buffer.from(await request.arrayBuffer()) : undefined;
    const headers = { ...Object.fromEntries(request.headers), host, "x-forwarded-proto": protocol.slice(0, -1) };
    const createConnection = () => this.#container.tunnel.connect();
    const reply = await new Promise<IncomingMessage>((resolve, reject) => {
      const options = { method: request.method, path: pathname + search, headers, signal, createConnection };
      httpRequest({ ...options, maxHeaderSize: 1 << 20 }, resolve)
        .on("error", reject)
        .end(body);
    });
    const bytes = await buffer(reply);
    const pairs = Object.entries(reply.headersDistinct).flatMap(([name, all = []]) => all.map((one) => [name, one]));
    return new Response(bytes.length > 0 ? bytes : null, { status: reply.statusCode, headers: pairs });
  }
}

function settingsFor({ siteUrl, media, settings }: SiteCopy): Record<string, string> {
  const store = (name: string, bucket: string) => ({
    [`${name}_BUCKET`]: bucket,
    [`${name}_ENDPOINT`]: `http://127.0.0.1:${ports.store}`,
    [`${name}_ACCESS_KEY_ID`]: "rehearsal",
    [`${name}_SECRET_ACCESS_KEY`]: "this-opens-nothing",
  });
  return {
    ...settings,
    ...store("LITESTREAM", "private"),
    ...(media && { ...store("UPLOADS", "public"), UPLOADS_PUBLIC_URL: media.url }),
    SITENAME: siteUrl,
    PORT: String(ports.site),
    MAYFLY_DATABASE_FILE: `${broughtFolder}/site.sqlite`,
    MAYFLY_CRON: "false",
    MAYFLY_WORKERS: "12",
    WORDPRESS_CONFIG_EXTRA: `require '${broughtFolder}/probe.php';\n${settings.WORDPRESS_CONFIG_EXTRA ?? ""}`,
    // An engine passes this machine's proxy on.
    ...{ no_proxy: "*", NO_PROXY: "*" },
  };
}
