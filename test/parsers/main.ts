// `npm run test:parsers`: fuzzes each parser on a thread of its own, while this one watches its memory and time.
// All times are processor time, so a busy machine neither shortens a run nor fails it.

import { setTimeout } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import { Argument, Command, InvalidArgumentError } from "commander";
import { lacksProgram, TARGETS } from "./targets.js";

const MAX_MEGABYTES = 1024;
const MAX_SECONDS_PER_INPUT = 5;
const WATCH_MILLISECONDS = 50;

/** A thread does not inherit the loader of TypeScript. */
const WORKER = `import("tsx/esm/api").then(({ register }) => {
  register();
  return import(${JSON.stringify(import.meta.resolve("./worker.ts"))});
})`;

const sharedCell = () => new Int32Array(new SharedArrayBuffer(4));

function processorSeconds() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

/** Ends the process at the first failure, since a thread that is stuck may not let itself be stopped. */
async function fuzz(target, { minutes, seed: firstSeed }) {
  const [begun, accepted, mustStop] = [sharedCell(), sharedCell(), sharedCell()];
  function fail(cause) {
    const seed = firstSeed + Math.max(0, begun[0] - 1);
    console.error(cause);
    console.error(
      `${target} fails at seed ${seed}: npm run test:parsers -- ${target} --seed ${seed} --minutes 0`,
    );
    process.exit(1);
  }
  mustStop[0] = Number(minutes === 0);
  const worker = new Worker(WORKER, {
    eval: true,
    workerData: { target, firstSeed, begun, accepted, mustStop },
  });
  let isDone = false;
  worker.on("message", () => (isDone = true));
  worker.on("error", fail);
  worker.on("exit", () => isDone || fail("the input waits for something that never comes"));

  const start = processorSeconds();
  let latest = { begun: 0, at: start };
  let peak = 0;
  while (!isDone) {
    await setTimeout(WATCH_MILLISECONDS);
    const now = processorSeconds();
    if (begun[0] === 0 || begun[0] !== latest.begun) latest = { begun: begun[0], at: now };
    if (now - latest.at > MAX_SECONDS_PER_INPUT) fail(`one input takes more than ${MAX_SECONDS_PER_INPUT} s`);
    // Not the heap's size, which leaves out typed arrays and WebAssembly.
    peak = Math.max(peak, Math.ceil(process.memoryUsage.rss() / 2 ** 20));
    if (peak > MAX_MEGABYTES) fail(`the process takes more than ${MAX_MEGABYTES} MB`);
    if (now - start >= 60 * minutes) Atomics.store(mustStop, 0, 1);
  }
  console.log(
    `${target}: ${begun[0]} inputs from seed ${firstSeed}, ${accepted[0]} accepted, ${peak} MB at most`,
  );
}

const numberLike = (pattern) => (text) => {
  if (!pattern.test(text)) throw new InvalidArgumentError("It is not a number of that kind.");
  return Number(text);
};

await new Command("npm run test:parsers --")
  .addArgument(new Argument("[target]", "the parser; without it, each in turn").choices(Object.keys(TARGETS)))
  .option(
    "--minutes <number>",
    "processor time for each target; 0 tries one input",
    numberLike(/^\d*\.?\d+$/),
    10,
  )
  .option("--seed <integer>", "the seed of the first input", numberLike(/^\d{1,9}$/), 1)
  .action(async (chosen, options) => {
    for (const target of chosen ? [chosen] : Object.keys(TARGETS)) {
      if (lacksProgram(target)) console.log(`${target}: skipped, since its program is not on PATH`);
      else await fuzz(target, options);
    }
  })
  .parseAsync();
