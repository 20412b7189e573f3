// As much of S3 as a container and its Litestream use. Only the tunnel reaches it, so it checks no signatures.
import { randomUUID } from "node:crypto";
import { createReadStream } from "node:fs";
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import { text } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { DomUtils, parseDocument } from "htmlparser2";
import { encodeKey, unquotedEtag } from "../../replica/objects.ts";
import { StoreError } from "../../replica/store-error.ts";
import type { Blob, Listing, Overlay, StoredObject } from "./overlay.ts";

interface Exchange {
  request: IncomingMessage;
  response: ServerResponse;
  overlay: Overlay;
  key: string;
  query: URLSearchParams;
}

const multipartUploads = new Map<string, { headers: StoredObject["headers"]; parts: Blob[] }>();

/** It listens nowhere: connections are handed to it. `onFailure` hears of a real store that could not be read. */
export function s3Server(buckets: Readonly<Record<string, Overlay>>, onFailure: (error: StoreError) => void): Server {
  return createServer((request, response) => {
    answer(buckets, request, response).catch((error: unknown) => {
      if (error instanceof StoreError) onFailure(error);
      if (response.headersSent) response.destroy();
      else refuse(response, 500, "InternalError");
    });
  });
}

async function answer(buckets: Readonly<Record<string, Overlay>>, request: IncomingMessage, response: ServerResponse) {
  const [, bucket = "", key = "", query] = /^\/([^/?]*)\/?([^?]*)\??(.*)/s.exec(request.url ?? "") ?? [];
  const overlay = Object.hasOwn(buckets, bucket) ? buckets[bucket] : undefined;
  if (!overlay) return refuse(response, 404, "NoSuchBucket");
  const exchange = { request, response, overlay, key: decodeURIComponent(key), query: new URLSearchParams(query) };
  if (exchange.query.has("uploads") || exchange.query.has("uploadId")) return multipart(exchange);
  switch (`${request.method} ${key ? "object" : "bucket"}`) {
    case "GET bucket":
      return list(exchange);
    case "POST bucket":
      return removeAll(exchange);
    case "GET object":
    case "HEAD object":
      return get(exchange);
    case "PUT object":
      return put(exchange);
    case "DELETE object":
      overlay.remove(exchange.key);
      return void response.writeHead(204).end();
    default:
      return refuse(response, 501, "NotImplemented");
  }
}

async function get({ request, response, overlay, key }: Exchange): Promise<void> {
  const object = await overlay.find(key);
  if (!object) return refuse(response, 404, "NoSuchKey");
  const [, first, last] = /^bytes=(\d+)-(\d*)$/.exec(request.headers.range ?? "") ?? [];
  const range = first ? { start: +first, end: Math.min(last ? +last : Infinity, object.size - 1) } : undefined;
  if (range && range.start > range.end) return refuse(response, 416, "InvalidRange");
  const body = request.method === "HEAD" ? [] : await object.read(range);
  response.writeHead(range ? 206 : 200, {
    ...object.headers,
    etag: `"${object.etag}"`,
    "last-modified": new Date(object.modified).toUTCString(),
    "content-length": range ? range.end - range.start + 1 : object.size,
    ...(range && { "content-range": `bytes ${range.start}-${range.end}/${object.size}` }),
  });
  await pipeline(body, response);
}

async function put({ request, response, overlay, key }: Exchange): Promise<void> {
  // The container then reads the object and writes it, as it does between two providers.
  if (request.headers["x-amz-copy-source"]) return refuse(response, 501, "NotImplemented");
  const { "if-match": expected, "if-none-match": mustBeNew } = request.headers;
  const allows = (old?: StoredObject): boolean => (mustBeNew ? !old : old?.etag === unquotedEtag(expected));
  const blob = await overlay.receive(request);
  const isPut = await overlay.put(key, blob, keptHeaders(request), expected || mustBeNew ? allows : undefined);
  if (isPut) response.writeHead(200, { etag: `"${blob.etag}"` }).end();
  else refuse(response, 412, "PreconditionFailed");
}

async function multipart({ request, response, overlay, key, query }: Exchange): Promise<void> {
  const id = query.get("uploadId") ?? randomUUID();
  if (query.has("uploads")) {
    multipartUploads.set(id, { headers: keptHeaders(request), parts: [] });
    return sendXml(response, tag("InitiateMultipartUploadResult", tag("UploadId", id)));
  }
  const upload = multipartUploads.get(id);
  if (!upload) return refuse(response, 404, "NoSuchUpload");
  if (request.method === "PUT") {
    const part = (upload.parts[Number(query.get("partNumber"))] = await overlay.receive(request));
    return void response.writeHead(200, { etag: `"${part.etag}"` }).end();
  }
  multipartUploads.delete(id);
  if (request.method === "DELETE") return void response.writeHead(204).end();
  const whole = await overlay.receive(joined(upload.parts.flat()));
  await overlay.put(key, whole, upload.headers);
  sendXml(response, tag("CompleteMultipartUploadResult", tag("ETag", `"${whole.etag}"`)));
}

async function* joined(parts: Blob[]): AsyncGenerator<Buffer> {
  for (const { file } of parts) yield* createReadStream(file);
}

async function removeAll({ request, response, overlay }: Exchange): Promise<void> {
  const document = parseDocument(await text(request), { xmlMode: true });
  for (const key of DomUtils.getElementsByTagName("Key", document)) overlay.remove(DomUtils.textContent(key));
  sendXml(response, tag("DeleteResult"));
}

async function list({ response, overlay, query }: Exchange): Promise<void> {
  const token = query.get("continuation-token") ?? undefined;
  const listing = await overlay.list(query.get("prefix") ?? "", query.get("delimiter") ?? "", token);
  sendXml(response, listingXml(listing));
}

/** Keys are always encoded. The container asks for that, and Litestream's have nothing to encode. */
function listingXml({ objects, folders, token }: Listing): string {
  const contents = objects.map(({ key, size, etag, modified }) => {
    const time = tag("LastModified", new Date(modified).toISOString());
    return tag("Contents", tag("Key", encodeKey(key)), tag("Size", String(size)), tag("ETag", `"${etag}"`), time);
  });
  return tag(
    "ListBucketResult",
    tag("EncodingType", "url"),
    tag("IsTruncated", String(token !== undefined)),
    token === undefined ? "" : tag("NextContinuationToken", token),
    contents.join(""),
    folders.map((folder) => tag("CommonPrefixes", tag("Prefix", encodeKey(folder)))).join(""),
  );
}

function keptHeaders({ headers }: IncomingMessage): StoredObject["headers"] {
  const kept = Object.entries(headers).filter(([name]) => /^(content-type$|x-amz-meta-)/.test(name));
  return Object.fromEntries(kept.map(([name, value]) => [name, String(value)]));
}

function refuse(response: ServerResponse, status: number, code: string): void {
  sendXml(response, tag("Error", tag("Code", code)), status);
}

function sendXml(response: ServerResponse, xml: string, status = 200): void {
  response.writeHead(status, { "content-type": "application/xml" }).end(xml);
}

function tag(name: string, ...contents: string[]): string {
  return `<${name}>${contents.join("")}</${name}>`;
}
