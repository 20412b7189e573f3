import { once } from "node:events";
import { createServer, type IncomingMessage } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";

export interface Keys {
  AccessKeyId: string;
  SecretAccessKey: string;
  Token: string;
}

/** A stand-in, on loopback, for the three services that hand out a role's keys. Each wants `token`. */
export async function startPlatform(keys: Keys, token: string) {
  const state = { keys, seconds: 3600, isDown: false, handedOut: 0 };

  async function answer(request: IncomingMessage): Promise<string | undefined> {
    const { method, url, headers } = request;
    const form = new URLSearchParams(await text(request));
    const handOut = () => {
      state.handedOut++;
      return { Code: "Success", ...state.keys, Expiration: new Date(Date.now() + state.seconds * 1000).toISOString() };
    };
    if (url === "/container" && headers.authorization === token) return JSON.stringify(handOut());
    if (form.get("WebIdentityToken") === token && form.get("RoleArn")) return stsReply(handOut());
    if (method === "PUT" && url === "/latest/api/token") return token;
    if (headers["x-aws-ec2-metadata-token"] !== token) return undefined;
    const roles = "/latest/meta-data/iam/security-credentials/";
    return url === roles ? "site" : url === `${roles}site` ? JSON.stringify(handOut()) : undefined;
  }

  const server = createServer((request, response) => {
    void (state.isDown ? Promise.resolve(undefined) : answer(request)).then((body) => {
      response.writeHead(body === undefined ? 403 : 200, { "x-aws-ec2-metadata-token-ttl-seconds": "60" }).end(body);
    });
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return { url, state, stop: () => server.close().closeAllConnections() };
}

function stsReply({ AccessKeyId, SecretAccessKey, Token, Expiration }: Keys & { Expiration: string }): string {
  const fields = Object.entries({ AccessKeyId, SecretAccessKey, SessionToken: Token, Expiration });
  const credentials = fields.map(([name, value]) => `<${name}>${value}</${name}>`).join("");
  return `<AssumeRoleWithWebIdentityResponse xmlns="https://sts.amazonaws.com/doc/2011-06-15/">
    <AssumeRoleWithWebIdentityResult><Credentials>${credentials}</Credentials></AssumeRoleWithWebIdentityResult>
  </AssumeRoleWithWebIdentityResponse>`;
}
