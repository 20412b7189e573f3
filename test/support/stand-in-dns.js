// Preloaded into the CLI. Names under .test are answered from TEST_DNS, and never reach a name server.
import dns from "node:dns/promises";

const records = JSON.parse(process.env.TEST_DNS ?? "{}");
const { lookup } = dns;

dns.lookup = async (name, options) => {
  if (!name.endsWith(".test")) return lookup(name, options);
  if (!(name in records)) throw Object.assign(new Error(`${name} is not found`), { code: "ENOTFOUND" });
  return [{ address: records[name], family: 4 }];
};
