import { stringify } from "yaml";

/** Kubernetes and podman-compose read YAML 1.1, where `on` and `12:30` are not text unless they are quoted. */
export function toYaml(value: unknown): string {
  return stringify(value, { version: "1.1", lineWidth: 0, aliasDuplicateObjects: false });
}
