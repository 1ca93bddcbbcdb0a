// How a run and a worker reach Redis: the URL, TLS, a user's rights, and what the server is like.

import { once } from "node:events";
import { readFileSync } from "node:fs";
import { connect as connectTo, createServer, type Server } from "node:net";
import { join } from "node:path";
import { createServer as createTlsServer } from "node:tls";
import { execa } from "execa";
import { describe, expect, test } from "vitest";
import { connect } from "../../parallel/redis/connect.js";
import { parseUrl } from "../../parallel/redis/url.js";
import { qedsat, scratch, statusLines } from "../support/command.js";
import { pigeonhole } from "../support/formulas.js";
import { onPath } from "../support/outside-checkers.js";
import { freePort, hasRedis, PASSWORD, redisTest, until } from "../support/redis.js";

const SMALL = pigeonhole(5);
/** Simplification alone would refute a small formula. */
const CUBES = ["--no-simplify", "--no-hedge", "--cube-conflicts", "10"];

async function listen(server: Server, atEnd): Promise<number> {
  await once(server.listen(0, "127.0.0.1"), "listening");
  atEnd(() => void server.close());
  return (server.address() as { port: number }).port;
}

const failureOf = (url: string): Promise<string> =>
  connect(url, new AbortController().signal, () => {}).then(
    ({ redis }) => `connected${redis.disconnect() ?? ""}`,
    ({ message }) => message,
  );

test.each([
  ["redis://h", {}],
  ["redis://u%40:p%2F@h:7/3", { username: "u@", password: "p/", port: 7, db: 3 }],
  ["redis://h?username=u&password=p&port=7&db=3", { username: "u", password: "p", port: 7, db: 3 }],
  ["redis://:p@h/3/?db=3&username=u", { username: "u", password: "p", db: 3 }],
  ["redis://h?family=6&connectionName=c&tls=false", { family: 6, connectionName: "c" }],
  ["redis://h?path=/r.sock&keepAlive=5&noDelay=false", { path: "/r.sock", keepAlive: 5, noDelay: false }],
  ["rediss://h", { tls: { servername: "h" } }],
  ["REDISS://h", { tls: { servername: "h" } }],
  [" rediss://h?tls=", { tls: { servername: "h" } }],
  ["redis://h?tls=true", { tls: { servername: "h" } }],
  ["rediss://h?tls=RedisCloudFixed", { tls: { servername: "h", profile: "RedisCloudFixed" } }],
  ["rediss://[::1]", { host: "::1", tls: {} }],
])("%s is read as %j", (url, options) => expect(parseUrl(url).options).toEqual({ host: "h", ...options }));

test.each([
  ["redis://h?keyPrefix=x:", 'has the parameter "keyPrefix" that qedsat does not take; it takes username, '],
  ["redis://h?ssl=true", 'has the parameter "ssl" that'],
  ["redis://h?constructor=1", 'has the parameter "constructor" that'],
  ["redis://h?password=open&sesame=1", "has a parameter that"],
  ["redis://h/first", 'must give a whole number for "db"'],
  ["redis://h?family=5", 'must give 0, 4 or 6 for "family"'],
  ["redis://h?tls=maybe", 'must give true or false for "tls"'],
  ["rediss://h?tls=false", 'gives two different values for "tls"'],
  ["redis://:open@h?password=sesame", 'gives two different values for "password"'],
])("%s is refused", (url, message) => {
  expect(() => parseUrl(url)).toThrow(`the Redis URL ${message}`);
  expect(() => parseUrl(url)).not.toThrow("sesame");
});

test.for(["rediss", "REDISS"])("%s:// begins with TLS, and names the server", async (scheme, context) => {
  const received: Buffer[] = [];
  const server = createServer((socket) => socket.on("data", (bytes) => received.push(bytes) && socket.end()));
  await failureOf(
    `${scheme}://:${PASSWORD}@localhost:${await listen(server, context.onTestFinished)}?family=4`,
  );
  const TLS_HANDSHAKE = 22;
  expect(received[0][0]).toBe(TLS_HANDSHAKE);
  expect(received.join()).toContain("localhost");
  expect(received.join()).not.toContain(PASSWORD);
});

test.each([
  ["FORMULA --redis URL", /cannot reach Redis at 127.0.0.1:\d+: connect ECONNREFUSED/],
  ["worker --redis URL", /cannot reach Redis at 127.0.0.1:\d+: connect ECONNREFUSED/],
  [
    "FORMULA --redis xURL",
    /must look like redis:\/\/HOST\[:PORT\]\[\/DATABASE\], with \[USER\]:PASSWORD and an at sign/,
  ],
  ["FORMULA --redis URL/open-sesame@127.0.0.1", /percent-encode/],
  ["FORMULA --redis URL#open-sesame@127.0.0.1", /percent-encode/],
  ["FORMULA --redis redis://:open-sesame%@ADDRESS", /percent-encode/],
  ["FORMULA --redis URL?keyPrefix=x:", /the parameter "keyPrefix" that qedsat does not take/],
  ["redis://ADDRESS?password=open-sesame", /cannot read/],
  ["FORMULA --reddis=URL", /unknown option/],
  ["URL", /cannot read/],
  ["FORMULA --redis URL --jobs 2", /--jobs is for each worker to set/],
  ["worker", /give --redis a URL, or set QEDSAT_REDIS_URL/],
])("qedsat %s, without a Redis, is one line of error without the password", async (line, message) => {
  const address = `127.0.0.1:${await freePort()}`;
  const url = `redis://:${PASSWORD}@${address}`;
  const formula = scratch()("f.cnf", SMALL);
  const args = line
    .split(" ")
    .map((word) => word.replace("FORMULA", formula).replace("URL", url).replace("ADDRESS", address));
  const { stderr, exitCode } = await qedsat(args, { env: { QEDSAT_REDIS_URL: "" } });
  expect([stderr.split("\n"), exitCode]).toEqual([[expect.stringMatching(message)], 1]);
  expect(stderr).not.toContain(PASSWORD);
});

describe.skipIf(!hasRedis).concurrent("with a Redis", () => {
  const test = redisTest;

  /** What the run and its worker have printed on standard error. */
  async function warningsOfRun(redis, ...flags: string[]): Promise<string[]> {
    const { process: worker } = await redis.worker(...flags);
    const warnings = await redis.solve(SMALL, ...CUBES).expectProof();
    worker.kill("SIGTERM");
    return [warnings, (await worker).stderr];
  }

  test.skipIf(!onPath("openssl"))(
    "each connection over TLS names the server, and checks it",
    async ({ redis }) => {
      const [key, cert] = ["key.pem", "cert.pem"].map((name) => join(redis.folder, name));
      const request = "req -x509 -nodes -newkey ec -pkeyopt ec_paramgen_curve:P-256 -subj /CN=localhost";
      await execa("openssl", [...request.split(" "), "-keyout", key, "-out", cert]);
      const names = [];
      const proxy = createTlsServer({ key: readFileSync(key), cert: readFileSync(cert) }, (socket) => {
        names.push(socket.servername);
        const inner = connectTo(redis.port, "127.0.0.1").on("error", () => socket.destroy());
        socket.on("error", () => inner.destroy());
        socket.pipe(inner).pipe(socket);
      });
      redis.url = `REDISS://:${PASSWORD}@localhost:${await listen(proxy, redis.atEnd)}/2?family=4`;
      expect(await failureOf(redis.url)).toMatch(
        /cannot reach Redis at localhost:\d+: self.signed certificate/,
      );
      redis.env = { NODE_EXTRA_CA_CERTS: cert };
      expect(await warningsOfRun(redis)).toEqual(["", ""]);
      expect(new Set(names)).toEqual(new Set(["localhost"]));
    },
  );

  test("an ordinary user needs only the keys that begin with qedsat:", async ({ redis }) => {
    redis.url = await redis.user("plain", "~qedsat:* +@all -@admin -@dangerous");
    // More threads than Node lets listen to one emitter without a warning.
    expect(await warningsOfRun(redis, "--jobs", "11")).toEqual(["", ""]);
  });

  test("a worker that may not wait for jobs says so, and so does the run", async ({ redis }) => {
    const run = redis.solve(SMALL, "--redis-timeout", "2");
    redis.url = await redis.user("barred", "~* +@all -@scripting");
    await redis.worker();
    const { stderr, exitCode } = await run.process;
    expect([stderr, exitCode]).toEqual([expect.stringMatching(/error: a worker failed, .*NOPERM.*eval/), 1]);
  });

  test("a policy of eviction gets one warning from the run, and one from a worker", async ({ redis }) => {
    await redis.client.config("SET", "maxmemory-policy", "volatile-lru");
    const warning = `qedsat: warning: Redis at 127.0.0.1:${redis.port} may evict a run's keys, which ends the run: set maxmemory-policy to noeviction, not volatile-lru`;
    expect(await warningsOfRun(redis, "--jobs", "2")).toEqual([warning, warning]);
  });

  test("a password that is not needed is no cause for a warning", async ({ redis }) => {
    await redis.client.config("SET", "requirepass", "");
    redis.url += "?protocol=2";
    const { process: worker } = await redis.worker();
    worker.kill("SIGTERM");
    expect(await worker).toMatchObject({ stderr: "", exitCode: 0 });
  });

  test("a wrong password is an error that does not show it", async ({ redis }) => {
    redis.url = redis.url.replace("@", "2@");
    const { stderr, exitCode } = await redis.solve(SMALL).process;
    expect([stderr, exitCode]).toEqual([expect.stringMatching(/cannot reach Redis at .*WRONGPASS/), 1]);
    expect(stderr).not.toContain(PASSWORD);
  });

  test.for([
    ["SMISMEMBER", /: it is older than 6.2$/],
    ["HELLO AUTH", /: ERR unknown command .auth.$/i],
  ])("a server without %s is an error that shows no password", async ([commands, message], { redis }) => {
    redis.client.disconnect();
    redis.signal("SIGKILL");
    await redis.ended();
    await redis.start(...commands.split(" ").flatMap((command) => ["--rename-command", command, ""]));
    expect(await failureOf(redis.url)).toMatch(message);
  });

  test("a cluster is refused as one", async ({ redis }) => {
    redis.signal("SIGKILL");
    await redis.ended();
    await redis.start("--cluster-enabled", "yes", "--cluster-port", `${await freePort()}`);
    const refusal = `Redis at 127.0.0.1:${redis.port} is a cluster, which qedsat cannot use: give it a single server`;
    expect(await failureOf(redis.url)).toBe(refusal);
    await redis.client.cluster("ADDSLOTSRANGE", 0, 16383);
    await until(async () => (await redis.client.cluster("INFO")).includes("cluster_state:ok"));
    expect(await failureOf(redis.url)).toBe(refusal);
  });

  test("a replica is refused as one", async ({ redis }) => {
    await redis.client.replicaof("127.0.0.1", await redis.silentPort());
    expect(await failureOf(redis.url)).toMatch(/no answer in 3 s, after "READONLY .* replica/);
  });

  test("a Redis that is silent at the start is an error", async ({ redis }) => {
    redis.signal("SIGSTOP");
    const { stderr, exitCode } = await redis.solve(SMALL).process;
    expect([stderr, exitCode]).toEqual([
      expect.stringMatching(/cannot reach Redis at .*no answer in 3 s$/),
      1,
    ]);
  });

  test("-t holds while Redis is silent at the start", async ({ redis }) => {
    redis.signal("SIGSTOP");
    const { stdout, stderr, exitCode } = await redis.solve(SMALL, "-t", "1").process;
    expect([statusLines(stdout), stderr, exitCode]).toEqual([["s UNKNOWN"], "", 0]);
  });

  test.for(["SIGSTOP", "SIGKILL"])("Ctrl-C holds after %s to Redis", async (signal, { redis }) => {
    const run = redis.solve(SMALL, "--redis-timeout", "1000");
    await until(async () => (await redis.client.keys("*:job-1")).length > 0);
    redis.signal(signal);
    run.process.kill("SIGINT");
    const { stdout, stderr, exitCode } = await run.process;
    expect([statusLines(stdout), stderr, exitCode]).toEqual([["s UNKNOWN"], "", 0]);
  });
});
