import { UserError } from "../host/errors.ts";
import { counted } from "../host/words.ts";

const seconds = { second: 1, minute: 60, hour: 3600, day: 86_400, week: 604_800 };
const shortUnits: Record<string, keyof typeof seconds> = { s: "second", m: "minute", h: "hour", d: "day", w: "week" };

const relative = /^(\d+(?:\.\d+)?|an?) ?(s|secs?|seconds?|m|mins?|minutes?|h|hrs?|hours?|d|days?|w|weeks?) ago$/;
const day = String.raw`(?<day>\d{4}-\d\d-\d\d|today|yesterday)`;
const clock = String.raw`(?<hour>\d\d?):(?<minute>\d\d)(?::(?<second>\d\d)(?:[.,](?<fraction>\d+))?)?`;
const zone = String.raw`(?<zone>z|utc|gmt|[+-](?:0\d|1[0-4])(?::?[0-5]\d)?)`;
const absolute = new RegExp(`^${day}?[ t]?(?:${clock} ?${zone}?)?$`);

/** A time as a person gives it, in milliseconds. One with no zone is in this machine's. `option` is for errors. */
export function parseTime(text: string, option: string, now = Date.now()): number {
  const words = text.trim().toLowerCase().replace(/\s+/g, " ");
  const time = words === "now" ? now : (fromRelative(words, now) ?? fromAbsolute(words, now));
  if (time === undefined) {
    throw new UserError(
      `${option} is "${text}", which is not a time that exists.`,
      'write it as "2 hours ago", "yesterday 18:00", "2026-03-01 14:30" or 2026-03-01T13:30:00Z.',
    );
  }
  // A server's clock may be a little ahead, and its times are copied from `mayfly history`.
  if (time <= now + 60_000) return time;
  throw new UserError(
    `${option} is ${localTime(time)}, which is in the future.`,
    `check the date and the zone: here it is now ${localTime(now)}.`,
  );
}

/** In this machine's zone, which is shown. `parseTime` reads it back exactly. */
export function localTime(time: number | string): string {
  const date = new Date(time);
  const offset = -Math.round(date.getTimezoneOffset());
  const shifted = new Date(date.getTime() + offset * 60_000).toISOString().slice(0, -1);
  const size = new Date(Math.abs(offset) * 60_000).toISOString().slice(11, 16);
  return `${shifted.replace("T", " ").replace(/\.000$/, "")} ${offset < 0 ? "-" : "+"}${size}`;
}

export function isoTime(time: number): string {
  return new Date(time).toISOString();
}

/** Roughly: `3 days`. */
export function duration(milliseconds: number): string {
  const total = Math.max(0, milliseconds / 1000);
  const unit = (["day", "hour", "minute"] as const).find((each) => total >= 2 * seconds[each]) ?? "second";
  return counted(Math.floor(total / seconds[unit]), unit);
}

export function timeAndAge(time: string): string {
  return `${localTime(time)} (${duration(Date.now() - Date.parse(time))} ago)`;
}

function fromRelative(words: string, now: number): number | undefined {
  const [, count = "", name = ""] = relative.exec(words) ?? [];
  const unit = shortUnits[name.charAt(0)];
  const time = unit && now - Math.round((count.startsWith("a") ? 1 : Number(count)) * seconds[unit] * 1000);
  return time !== undefined && time >= 0 ? time : undefined;
}

function fromAbsolute(words: string, now: number): number | undefined {
  const parts = absolute.exec(words)?.groups;
  if (!parts?.day && !parts?.hour) return undefined;
  const { day = "today", hour = "0", minute = "00", second = "00", fraction = "", zone } = parts;
  const wall = `${dateOf(day, now)}T${hour.padStart(2, "0")}:${minute}:${second}`;
  const asUtc = Date.parse(`${wall}Z`);
  // Date takes 30 February for a day in March.
  if (Number.isNaN(asUtc) || !isoTime(asUtc).startsWith(wall)) return undefined;
  const milliseconds = Number(fraction.padEnd(3, "0").slice(0, 3));
  if (zone) return asUtc - offsetOf(zone) + milliseconds;
  // Of an hour that comes twice this is the first. One that the clocks skipped is refused.
  const local = Date.parse(wall);
  return !parts.hour || localTime(local).startsWith(wall.replace("T", " ")) ? local + milliseconds : undefined;
}

function dateOf(day: string, now: number): string {
  if (/^\d/.test(day)) return day;
  const date = new Date(now);
  if (day === "yesterday") date.setDate(date.getDate() - 1);
  return localTime(date.getTime()).slice(0, 10);
}

function offsetOf(zone: string): number {
  const [, sign, hours = 0, minutes = 0] = /^([+-])(\d\d):?(\d\d)?$/.exec(zone) ?? [];
  return (sign === "-" ? -1 : 1) * (Number(hours) * 60 + Number(minutes)) * 60_000;
}
