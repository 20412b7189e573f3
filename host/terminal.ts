import { styleText } from "node:util";

/** Whether a line can be drawn again in its place. */
export function isTerminal(stream: NodeJS.WriteStream): boolean {
  return stream.isTTY && process.env.TERM !== "dumb";
}

/** The text in a colour or weight, on a terminal and unless `NO_COLOR` is set. */
export function paint(stream: NodeJS.WriteStream, style: "bold" | "red" | "yellow", text: string): string {
  if (process.env.NO_COLOR || !isTerminal(stream)) return text;
  return styleText(style, text, { validateStream: false });
}
