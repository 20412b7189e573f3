import { Argument, type Command } from "commander";
import type { Kind, ManifestOptions } from "../../deploy/manifest.ts";
import type { OutputOptions } from "../../deploy/output.ts";
import { common, examples, nonEmptyPath, positiveInteger, printResult } from "../options.ts";

interface Options extends ManifestOptions, OutputOptions {
  out?: string;
  json?: boolean;
}

export function register(program: Command): void {
  const each = (value: string, earlier: string[] = []): string[] => [...earlier, nonEmptyPath(value)];
  program
    .command("manifest")
    .description("Write Compose, Quadlet or Kubernetes files for one or more sites, with no secrets in them")
    .addArgument(new Argument("<kind>", "the kind of files to write").choices(["compose", "quadlet", "kubernetes"]))
    .option("--site <dir>", 'a site\'s folder; repeat the option for several (default: ".")', each)
    .option("--env-file <file>", "a site's settings; give one for each site", each)
    .option("--image <name>", "a site's image; give one for each site (default: the tag that build-image gives)", each)
    .option("--out <dir>", "write the files to this folder instead of standard output", nonEmptyPath)
    .option("--with-secrets", "with --out: also write each secret to the file that the manifest reads it from")
    .option("--www", "also serve each site's domain with or without www., as a redirect")
    .option("--email <address>", "the address that the certificate authority mails about problems")
    .option("--internal-ca", "have Caddy sign its own certificates, for a trial or a private network")
    .option("--nginx-proxy <network>", "compose: use the nginx-proxy on this container network, in place of Caddy")
    .option("--issuer <name>", "kubernetes: the cert-manager ClusterIssuer for the certificates")
    .option("--pull-secret <name>", "kubernetes: the Secret that has the login for a private registry")
    .option("--replicas <count>", "how many containers serve a site on MySQL (default: 2)", positiveInteger)
    .addOption(common.dryRun())
    .addOption(common.force())
    .addOption(common.json())
    .addHelpText(
      "after",
      examples(
        "mayfly manifest compose --env-file .env --out deploy --with-secrets",
        "mayfly manifest quadlet --site a --env-file a/.env --site b --env-file b/.env --out units",
        "mayfly manifest kubernetes --env-file .env --image registry.example.org/garden:3",
      ),
    )
    .action(run);
}

async function run(kind: Kind, options: Options): Promise<void> {
  const { UserError } = await import("../../host/errors.ts");
  const { terminalReport } = await import("../../host/report.ts");
  const { makeManifest } = await import("../../deploy/manifest.ts");
  const { joinFiles, missingLines, secretsOf, writeManifest, writtenLines } = await import("../../deploy/output.ts");
  if (options.withSecrets && options.out === undefined) {
    throw new UserError("Secrets are never printed, so --with-secrets needs a folder.", "add --out DIR.");
  }
  const report = terminalReport();
  const manifest = await makeManifest(kind, options, report);
  if (options.out !== undefined) {
    const written = await writeManifest(manifest, options.out, options);
    return printResult(options, written, writtenLines(kind, manifest, written));
  }
  const missing = secretsOf(manifest).map(([file]) => file);
  if (options.json) return printResult(options, { contents: manifest.files, missing }, []);
  process.stdout.write(joinFiles(kind, manifest));
  missingLines(missing).forEach((line) => report.note(line));
}
