import type { Culprit } from "../finding.ts";
import type { Container } from "../sandbox/container.ts";

/** If a fatal error is for want of a function or class, the code among `leftOut` that declares it. */
export async function whoDeclares(message: string, leftOut: readonly Culprit[], container: Container) {
  const lacked = /undefined function [\w\\]*?(\w+)\(|(?:Class|Interface|Trait) "[\w\\]*?(\w+)" not found/.exec(message);
  if (!lacked) return undefined;
  const declaration = String.raw`(function|class|interface|trait)\s+&?${lacked[1] ?? lacked[2]}\b`;
  for (const code of leftOut) {
    const place = `/srv/site/wp-content/${code.kind}s/${code.name}`;
    // grep fails where it finds nothing, and one of the two paths is always absent.
    const grep = ["grep", "-rqsiE", "--include=*.php", declaration, place, `${place}.php`];
    const isFound = await container.exec(grep).then(
      () => true,
      () => false,
    );
    if (isFound) return code;
  }
  return undefined;
}
