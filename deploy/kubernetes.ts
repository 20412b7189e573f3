import {
  type Deployment,
  environmentOf,
  type Files,
  healthCommand,
  memoryMegabytes,
  secretsMount,
  stopSeconds,
} from "./deployment.ts";
import { toYaml } from "./yaml.ts";

export interface KubernetesOptions {
  /** The cert-manager ClusterIssuer that is to make the certificate. */
  issuer?: string;
  /** The Secret that has the login for a private registry. */
  pullSecret?: string;
}

/** For the Service to stop sending requests to a pod before its port closes. */
const drainSeconds = 5;

/** A file for each site. */
export function kubernetesFiles(sites: Deployment[], options: KubernetesOptions): Files {
  return Object.fromEntries(sites.map((site) => [`${site.name}.yaml`, siteFile(site, options)]));
}

function siteFile(site: Deployment, options: KubernetesOptions): string {
  const objects = [
    deployment(site, options),
    service(site),
    ingress(site, options),
    ...(site.usesMysql ? scaling(site) : []),
  ];
  return `# Written by \`mayfly manifest kubernetes\`.\n${objects.map((it) => `---\n${toYaml(it)}`).join("")}`;
}

function labelsOf({ name }: Deployment) {
  return { "app.kubernetes.io/name": "mayfly", "app.kubernetes.io/instance": name };
}

function object(site: Deployment, apiVersion: string, kind: string, spec: object, annotations?: object): object {
  return { apiVersion, kind, metadata: { name: site.name, labels: labelsOf(site), annotations }, spec };
}

function deployment(site: Deployment, { pullSecret }: KubernetesOptions): object {
  // Podman 4.3 crashes on a secret that does not say whether it is optional.
  const volumes = [
    { mountPath: "/var/lib/mayfly", name: "work", source: { emptyDir: {} } },
    ...(Object.keys(site.secrets).length > 0
      ? [{ mountPath: secretsMount, name: "secrets", source: { secret: { secretName: site.name, optional: false } } }]
      : []),
  ];
  return object(site, "apps/v1", "Deployment", {
    replicas: site.replicas,
    // The new pod takes the site over while the old one still serves reads. If it is broken, it takes nothing.
    strategy: { type: "RollingUpdate", rollingUpdate: { maxSurge: 1, maxUnavailable: 0 } },
    selector: { matchLabels: labelsOf(site) },
    template: {
      metadata: { labels: labelsOf(site) },
      spec: {
        terminationGracePeriodSeconds: stopSeconds + drainSeconds,
        ...(pullSecret && { imagePullSecrets: [{ name: pullSecret }] }),
        automountServiceAccountToken: false,
        // A Service named uploads or mayfly would set variables that look like the site's own.
        enableServiceLinks: false,
        securityContext: {
          ...{ runAsNonRoot: true, runAsUser: 33, runAsGroup: 33, fsGroup: 33 },
          seccompProfile: { type: "RuntimeDefault" },
        },
        containers: [{ ...container(site), volumeMounts: volumes.map(({ name, mountPath }) => ({ name, mountPath })) }],
        volumes: volumes.map(({ name, source }) => ({ name, ...source })),
      },
    },
  });
}

function container(site: Deployment): object {
  // A displaced pod is unready on purpose. Only `live` may restart one, or it would take the site back. It is a command
  // because podman would run curl for httpGet, and the image has none.
  const live = { exec: { command: [...healthCommand, "live"] }, timeoutSeconds: 10 };
  const memory = `${memoryMegabytes}Mi`;
  return {
    name: "site",
    image: site.image,
    ...(site.image.startsWith("localhost/") && { imagePullPolicy: "IfNotPresent" }),
    ports: [{ name: "http", containerPort: site.port }],
    // Kubernetes expands $(NAME), and makes one dollar sign of two.
    env: Object.entries(environmentOf(site)).map(([name, value]) => ({
      name,
      value: value.replace(/\$(?=[$(])/g, "$&$&"),
    })),
    startupProbe: { ...live, periodSeconds: 2, failureThreshold: 450 },
    livenessProbe: { ...live, periodSeconds: 20, failureThreshold: 6 },
    readinessProbe: { httpGet: { path: "/_mayfly/ready", port: site.port }, periodSeconds: 2, timeoutSeconds: 10 },
    lifecycle: { preStop: { exec: { command: ["sleep", String(drainSeconds)] } } },
    resources: { requests: { cpu: "250m", memory }, limits: { memory } },
    securityContext: { readOnlyRootFilesystem: true, allowPrivilegeEscalation: false, capabilities: { drop: ["ALL"] } },
  };
}

function service(site: Deployment): object {
  const ports = [{ name: "http", port: 80, targetPort: "http" }];
  return object(site, "v1", "Service", { selector: labelsOf(site), ports });
}

function ingress(site: Deployment, { issuer }: KubernetesOptions): object {
  const paths = [{ path: "/", pathType: "Prefix", backend: { service: { name: site.name, port: { name: "http" } } } }];
  const spec = {
    ...(site.url.protocol === "https:" && { tls: [{ hosts: site.hosts, secretName: `${site.name}-tls` }] }),
    rules: site.hosts.map((host) => ({ host, http: { paths } })),
  };
  return object(site, "networking.k8s.io/v1", "Ingress", spec, {
    // Its default is 1 MB. The container has the limit.
    "nginx.ingress.kubernetes.io/proxy-body-size": "0",
    ...(issuer && { "cert-manager.io/cluster-issuer": issuer }),
  });
}

function scaling(site: Deployment): object[] {
  const cpu = { name: "cpu", target: { type: "Utilization", averageUtilization: 80 } };
  return [
    object(site, "autoscaling/v2", "HorizontalPodAutoscaler", {
      scaleTargetRef: { apiVersion: "apps/v1", kind: "Deployment", name: site.name },
      minReplicas: site.replicas,
      maxReplicas: site.replicas * 3,
      metrics: [{ type: "Resource", resource: cpu }],
    }),
    object(site, "policy/v1", "PodDisruptionBudget", { maxUnavailable: 1, selector: { matchLabels: labelsOf(site) } }),
  ];
}
