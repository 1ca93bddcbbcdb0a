// Can an AIGER circuit reach a bad state? IC3 decides it. With BOUND, bounded model checking looks that deep.
//
//   node examples/model-checker/main.js CIRCUIT [BOUND]

import { readFileSync } from "node:fs";
import { AigerError, parseAiger } from "./aiger.js";
import { bmc } from "./bmc.js";
import { ic3 } from "./ic3.js";
import { isCounterexample } from "./replay.js";

const [path, bound, ...extra] = process.argv.slice(2);
if (!path || extra.length > 0 || !/^\d+$/.test(bound ?? "0")) {
  console.error("usage: node main.js CIRCUIT [BOUND], where BOUND is a whole number");
  process.exit(1);
}
try {
  const circuit = parseAiger(readFileSync(path));
  const { trace, calls } = bound ? bmc(circuit, Number(bound)) : ic3(circuit);
  if (trace && !isCounterexample(circuit, trace)) throw new Error("the counterexample does not replay");
  if (trace) console.log(`unsafe at depth ${trace.inputs.length - 1}`);
  else console.log(bound ? `no counterexample up to depth ${bound}` : "safe");
  console.log(`solver calls: ${calls}`);
} catch (error) {
  if (!(error instanceof AigerError || error.syscall)) throw error;
  console.error(`${path}: ${error.message}`);
  process.exitCode = 1;
}
