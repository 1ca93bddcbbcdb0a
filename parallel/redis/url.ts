// Reads a Redis URL into options for ioredis, which would itself take any parameter for any of its options,
// as a string. Here each one is obeyed or refused. No message holds a password.

import { isIP } from "node:net";
import type { RedisOptions } from "ioredis";
import { UserError } from "../../base/errors.js";

interface Parameter {
  readonly pattern: RegExp;
  readonly wanted: string;
  read(text: string): string | number | boolean;
}

/** The certificates that come with ioredis. */
const TLS_PROFILES = ["RedisCloudFixed", "RedisCloudFlexible"] as const;

const TEXT = { pattern: /^/, wanted: "text", read: String };
const NUMBER = { pattern: /^\d{1,9}$/, wanted: "a whole number", read: Number };
const SWITCH = {
  pattern: /^(true|false|1|0)$/,
  wanted: "true or false",
  read: (text: string) => !/^(false|0)$/.test(text),
};

const PARAMETERS = new Map<string, Parameter>([
  ["username", TEXT],
  ["password", TEXT],
  ["port", NUMBER],
  ["path", TEXT],
  ["db", NUMBER],
  ["family", { pattern: /^[046]$/, wanted: "0, 4 or 6", read: Number }],
  ["tls", { ...SWITCH, pattern: new RegExp(`^(true|false|1|0|${TLS_PROFILES.join("|")})$`) }],
  ["protocol", { pattern: /^[23]$/, wanted: "2 or 3", read: Number }],
  ["connectionName", TEXT],
  ["clientInfoTag", TEXT],
  ["disableClientInfo", SWITCH],
  ["connectTimeout", NUMBER],
  ["keepAlive", NUMBER],
  ["noDelay", SWITCH],
  ["socketTimeout", NUMBER],
  [
    "maintNotifications",
    { pattern: /^(auto|enabled|disabled)$/, wanted: "auto, enabled or disabled", read: String },
  ],
  ["enableReadyCheck", { ...SWITCH, pattern: /^(false|0)$/, wanted: "false" }],
]);

function refuse(problem: string): never {
  throw new UserError(`the Redis URL ${problem}`);
}

/** Each part of the URL under the name of the parameter that could stand for it. */
function partsOf(text: string): { url: URL; parts: string[][] } {
  try {
    const url = new URL(text);
    const parts = Object.entries({
      username: decodeURIComponent(url.username),
      password: decodeURIComponent(url.password),
      port: url.port,
      db: url.pathname.replace(/^\/|\/$/g, ""),
      tls: url.protocol === "rediss:" ? "true" : "",
    });
    // An "@" after the host means that the "host" is a part of the password.
    const isWhole = !(url.pathname + url.search + url.hash).includes("@");
    if (/^rediss?:$/.test(url.protocol) && url.hostname && isWhole)
      return { url, parts: [...parts, ...url.searchParams].filter(([, value]) => value !== "") };
  } catch {
    // Its error would quote the URL.
  }
  return refuse(
    "must look like redis://HOST[:PORT][/DATABASE], with [USER]:PASSWORD and an at sign before HOST if needed; percent-encode any / ? # % in a password",
  );
}

/** The name is as in "Redis at localhost:6379". */
export function parseUrl(text: string): { name: string; options: Omit<RedisOptions, "replyMapping"> } {
  const { url, parts } = partsOf(text);
  const given: Record<string, ReturnType<Parameter["read"]>> = {};
  for (const [key, value] of parts) {
    // What follows "password=" and a bare "&" may be the rest of the password.
    const shown = url.searchParams.has("password") ? "a parameter" : `the parameter "${key}"`;
    const { pattern, wanted, read } =
      PARAMETERS.get(key) ??
      refuse(`has ${shown} that qedsat does not take; it takes ${[...PARAMETERS.keys()].join(", ")}`);
    if (!pattern.test(value)) refuse(`must give ${wanted} for "${key}"`);
    if (key in given && given[key] !== read(value)) refuse(`gives two different values for "${key}"`);
    given[key] = read(value);
  }
  // With no user named, ioredis prints a warning if the server turns out to need no password.
  if (given.protocol === 2 && given.password) given.username ??= "default";
  const host = url.hostname.replace(/^\[|\]$/g, "");
  const profile = TLS_PROFILES.find((name) => name === url.searchParams.get("tls"));
  // Node sends no server name unless it is given one, and an address may not serve as one.
  const tls = { ...(profile && { profile }), ...(isIP(host) === 0 && { servername: host }) };
  const options = { ...given, host, tls: given.tls ? tls : undefined };
  return { name: `Redis at ${given.path ?? url.host}`, options };
}
