/** Takes exact amounts from a stream, and reads no further ahead than it must. */
export class ByteReader {
  readonly #chunks: AsyncIterator<Buffer, unknown>;
  #buffer: Buffer = Buffer.alloc(0);

  constructor(stream: AsyncIterable<Buffer>) {
    this.#chunks = stream[Symbol.asyncIterator]();
  }

  /** Undefined if the stream ends first. */
  async take(length: number): Promise<Buffer | undefined> {
    const parts = [this.#buffer];
    let have = this.#buffer.length;
    while (have < length) {
      const chunk = await this.#next();
      if (!chunk) return undefined;
      parts.push(chunk);
      have += chunk.length;
    }
    const all = parts.length === 1 ? this.#buffer : Buffer.concat(parts);
    this.#buffer = all.subarray(length);
    return all.subarray(0, length);
  }

  /** Drops all up to the end of `marker`. Gives the last of what was dropped if the stream ends first. */
  async skipPast(marker: string): Promise<true | string> {
    while (!this.#buffer.includes(marker)) {
      const chunk = await this.#next();
      if (!chunk) return this.#buffer.toString();
      this.#buffer = Buffer.concat([this.#buffer.subarray(-500), chunk]);
    }
    this.#buffer = this.#buffer.subarray(this.#buffer.indexOf(marker) + marker.length);
    return true;
  }

  async #next(): Promise<Buffer | undefined> {
    const next = await this.#chunks.next();
    return next.done ? undefined : next.value;
  }
}
