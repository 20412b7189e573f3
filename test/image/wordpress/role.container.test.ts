import { chmodSync, writeFileSync } from "node:fs";
import path from "node:path";
import { AssumeRoleProvider } from "minio/dist/esm/AssumeRoleProvider.mjs";
import { afterAll, beforeAll, expect, test } from "vitest";
import { temporaryFolder } from "../../../host/cleanup.ts";
import { startContainer } from "../../support/container.ts";
import { type Minio, startMinio } from "../../support/minio.ts";
import { installEnv, startSite, testImage } from "../../support/site.ts";
import { waitFor } from "../../support/wait.ts";
import { startPlatform } from "./platform.ts";
import { php, probe, runtimeCommand } from "./support.ts";

const token = "the-platform's-token";
const folder = temporaryFolder();
const mounts = [probe, { source: folder.path, target: "/platform" }];
let minio: Minio;
let platform: Awaited<ReturnType<typeof startPlatform>>;
let env: Record<string, string>;

beforeAll(async () => {
  chmodSync(folder.path, 0o755);
  writeFileSync(path.join(folder.path, "token"), token, { mode: 0o644 });
  minio = await startMinio();
  // Real temporary keys, which MinIO accepts only with their session token.
  const { accessKey, secretKey, endpoint: stsEndpoint } = minio;
  const keys = await new AssumeRoleProvider({
    stsEndpoint,
    accessKey,
    secretKey,
    region: "us-east-1",
  }).getCredentials();
  platform = await startPlatform(
    { AccessKeyId: keys.accessKey, SecretAccessKey: keys.secretKey, Token: keys.sessionToken ?? "" },
    token,
  );
  const settings = Object.entries((await minio.stores()).env).filter(([name]) => !name.includes("ACCESS_KEY"));
  env = {
    ...Object.fromEntries(settings),
    ...installEnv,
    ...{
      LITESTREAM_USE_ROLE: "true",
      UPLOADS_USE_ROLE: "true",
      AWS_ACCESS_KEY_ID: "not",
      AWS_SECRET_ACCESS_KEY: "these",
    },
    // Whichever source is tried, it is the stand-in.
    ...{ AWS_EC2_METADATA_SERVICE_ENDPOINT: platform.url, AWS_ENDPOINT_URL_STS: platform.url },
    AWS_EC2_METADATA_DISABLED: "true",
  };
});

afterAll(async () => {
  platform?.stop();
  await minio?.stop();
  folder[Symbol.dispose]();
});

const sources = {
  "container credentials": () => ({
    AWS_CONTAINER_CREDENTIALS_FULL_URI: `${platform.url}/container`,
    AWS_CONTAINER_AUTHORIZATION_TOKEN_FILE: "/platform/token",
  }),
  "a web identity": () => ({
    AWS_WEB_IDENTITY_TOKEN_FILE: "/platform/token",
    AWS_ROLE_ARN: "arn:aws:iam::1:role/site",
  }),
  "instance metadata": () => ({ AWS_EC2_METADATA_DISABLED: "false" }),
};

test.each(Object.entries(sources))(
  "a site saves with %s, asked once by PHP and once by Litestream",
  async (name, source) => {
    platform.state.handedOut = 0;
    await using site = await startSite({ env: { ...env, ...source(), MAYFLY_TAKEOVER: "true" }, mounts });
    for (const value of [1, 2, 3]) {
      expect(await php(site, "return update_option('saved_with', $given);", `${name} ${value}`)).toBe(true);
    }
    expect(platform.state.handedOut).toBe(2);
  },
);

test("keys are renewed before they expire, and kept while the platform is down", async () => {
  await using container = await startContainer({
    image: await testImage(),
    command: ["sh", "-c", "mkdir /var/lib/mayfly/run && exec sleep 600"],
    env: { ...env, ...sources["container credentials"]() },
    mounts,
  });
  const read = runtimeCommand(
    "echo Mayfly\\Store\\Role::keysFor(Mayfly\\Settings\\StoreSettings::privateStore())->keyId;",
  );
  const offer = (AccessKeyId: string) => (platform.state.keys = { ...platform.state.keys, AccessKeyId });
  const cache = "/var/lib/mayfly/run/role.json";

  platform.state.isDown = true;
  expect((await container.exec(read)).stderr).toMatch(/^Error: LITESTREAM_USE_ROLE is set, .* returned 403.\nTry: /);

  Object.assign(platform.state, { isDown: false, seconds: 2 });
  offer("first");
  expect((await container.exec(read)).stdout).toBe("first");
  platform.state.seconds = 3600;
  offer("second");
  await waitFor("new keys", async () => (await container.exec(read)).stdout === "second");

  platform.state.isDown = true;
  await container.exec(["sed", "-i", 's/"renew":[0-9]*/"renew":1/', cache]);
  expect((await container.exec(read)).stdout).toBe("second");
});
