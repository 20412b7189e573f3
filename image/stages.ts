import { readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { temporaryFolder } from "../host/cleanup.ts";
import { keyOf } from "../host/digest.ts";
import type { Engine } from "../host/engine.ts";
import { UserError } from "../host/errors.ts";
import { packagePath } from "../host/package.ts";
import { lastLines } from "../host/programs.ts";
import type { Report } from "../host/report.ts";
import type { Architecture } from "../site/catalog.ts";
import { identityOf, type Layer, writeLayer } from "./layer.ts";
import { failureOf, shell } from "./shell.ts";

export interface Builder {
  engine: Engine;
  architecture: Architecture;
  report: Report;
}

/** A layer, with a digest of it and of all beneath it, and the tag under which the engine keeps it. */
export interface Stage extends Layer {
  key: string;
  tag: string;
}

export function stageOn(parentKey: string, layer: Layer): Stage {
  const key = keyOf(parentKey, engineFlags, instructionsOf(layer.stage), identityOf(layer));
  return { ...layer, key, tag: `localhost/mayfly-layer:${layer.stage}-${key.slice(0, 24)}` };
}

/** Builds one stage of the Containerfile on the image `parent`, from a context that holds only its own files. */
export async function buildStage(stage: Stage, parent: string, builder: Builder, flags: string[] = []): Promise<void> {
  const { engine, architecture, report } = builder;
  await report.step(stage.title, async () => {
    using context = temporaryFolder();
    const file = path.join(context.path, "Containerfile");
    writeFileSync(file, `FROM ${parent}\n${instructionsOf(stage.stage)}\n`);
    writeLayer(stage, path.join(context.path, stage.stage), report);
    const all = [
      ...engineFlags[engine.name],
      `--platform=linux/${architecture}`,
      // Only the base may run apt, and it must reach whatever this machine reaches.
      `--network=${stage.stage === "base" ? "host" : "none"}`,
      ...Object.entries(stage.args ?? {}).map(([name, value]) => `--build-arg=${name}=${value}`),
      ...flags,
    ];
    const build = shell(engine.env)`${engine.name} build ${all} --file ${file} --tag ${stage.tag} ${context.path}`;
    const failure = await failureOf(build);
    if (failure !== undefined) throw explain(failure, stage, builder);
  });
}

const engineFlags = {
  // HEALTHCHECK needs Docker's format. Without layers, a stage is one commit and not one for each instruction.
  podman: ["--format=docker", "--layers=false", "--pull-never"],
  docker: ["--no-cache", "--force-rm"],
};

function instructionsOf(stage: Layer["stage"]): string {
  const text = readFileSync(packagePath("image/Containerfile"), "utf8").replace(/^#.*\r?\n/gm, "");
  const parts = text.split(/^FROM \S+ AS (\w+)\r?$/m);
  const instructions = parts[parts.indexOf(stage) + 1];
  if (!parts.includes(stage) || !instructions) throw new Error(`The Containerfile has no stage ${stage}`);
  return instructions.trim();
}

function explain(output: string, { stage }: Stage, { engine, architecture }: Builder): UserError {
  const lacks = /The base lacks .*\./.exec(output)?.[0];
  if (lacks)
    return new UserError(lacks, "choose another base, or check php.extensions and image-format in mayfly.yaml.");
  const directive = /Syntax error on line (\d+) of \/opt\/mayfly\/site\/apache\.conf:\s*(.*)/.exec(output);
  if (directive) {
    return new UserError(
      `Apache refuses line ${directive[1]} of the file that \`apache\` names in mayfly.yaml: ${directive[2]}`,
      "fix or remove that line. A directive for a module that the image does not load belongs inside <IfModule>.",
    );
  }
  const unknown = /Unable to locate package (\S+)/.exec(output)?.[1];
  if (unknown && !/Failed to fetch/.test(output)) {
    return new UserError(
      `The base's Debian has no package ${unknown}.`,
      "check php.extensions in mayfly.yaml, and that the base names a source for apt.",
    );
  }
  if (/exec format error/i.test(output)) {
    return new UserError(
      `This machine cannot run the ${architecture} programs that the build needs.`,
      `install qemu-user-static, or build on an ${architecture} machine.`,
    );
  }
  return new UserError(
    `${engine.name} could not build the image's ${stage} stage:\n${lastLines(output, 8)}`,
    /no space left/i.test(output) ? "free some disk space." : "build with MAYFLY_DEBUG=1 to see all of its output.",
  );
}
