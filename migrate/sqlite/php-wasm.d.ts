// One of these packages has no types, and those of the other do not resolve under "nodenext".
declare module "@php-wasm/node-8-4" {
  export function getPHPLoaderModule(): Promise<unknown>;
}

declare module "@php-wasm/universal" {
  export function loadPHPRuntime(loader: unknown, options: { processId: number }): Promise<number>;

  export function setPhpIniEntries(php: PHP, entries: Record<string, string>): Promise<void>;

  export class PHPExecutionFailureError extends Error {
    response: { text: string };
  }

  export class PHP {
    constructor(runtime: number);
    mkdir(path: string): void;
    writeFile(path: string, contents: string | Uint8Array): void;
    readFileAsText(path: string): string;
    readFileAsBuffer(path: string): Uint8Array;
    run(request: { code: string }): Promise<{ text: string }>;
    fileExists(path: string): boolean;
    [Symbol.dispose](): void;
  }
}
