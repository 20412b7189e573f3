import { execa } from "execa";
import { packagePath } from "../../host/package.ts";

/** Tests run the compiled CLI, as users do. */
export default async function compile() {
  await execa("bash", ["-e", packagePath("scripts/bootstrap.sh")], { stdio: "inherit" });
}
