// What the `explain` command is built on. It is loaded only for that command.

export { inputName } from "../../io/node/input.js";
export type { TrailCase } from "../trail-case.js";
export { narrate } from "./narration.js";
export { drawSvg } from "./picture.js";
export { explain } from "./stages.js";
export { Summary } from "./summary.js";
export type { Logged } from "./trail-file.js";
export { readCases } from "./trail-file.js";
export { describeVivification, judgeVivification } from "./vivification.js";
