import { execa } from "execa";
import { checkoutFiles } from "../../scripts/tasks/checkout.ts";

/** The product's sources and its manual, worked out without package.json's `files`. */
export async function productFiles(): Promise<string[]> {
  return (await checkoutFiles())
    .filter((file) => file.includes("/") && !/^(\.ci|bench|examples|test|scripts\/tasks)\//.test(file))
    .filter((file) => (file.startsWith("scripts/") ? file.endsWith(".ts") : !file.endsWith(".d.ts")));
}

/** What the package must hold: the product, with its TypeScript compiled. */
export async function filesToShip(): Promise<string[]> {
  const product = (await productFiles()).map((file) => file.replace(/^(.*)\.ts$/, "dist/$1.js"));
  return ["LICENSE", "README.md", "package.json", ...product].sort();
}

/** The regular files of a package's tarball. */
export async function filesInTarball(tarball: string): Promise<string[]> {
  const { stdout } = await execa("tar", ["--list", "--verbose", "--file", tarball], { lines: true });
  return stdout.flatMap((line) => /^-.*? package\/(.*)/.exec(line)?.[1] ?? []).sort();
}
