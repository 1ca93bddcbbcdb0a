// What the `explain` command is built on. It is loaded only for that command.

import { writeFileSync } from "node:fs";
import { fileError } from "../../io/node/file-errors.js";
import { checkOutputPath } from "../../io/node/output-path.js";

export type { Assessment } from "../../spec/claims.js";
export { showClause } from "../../spec/claims.js";
export { Trail } from "../../spec/trail.js";
export type { TrailCase } from "../trail-case.js";
export { fatesIn } from "./fates.js";
export { drawSvg } from "./picture.js";
export type { Explanation, Stage } from "./stages.js";
export { explain, STAGES } from "./stages.js";
export { readTrailFile } from "./trail-file.js";

export async function savePicture(path: string, svg: string, trailPath: string): Promise<void> {
  await checkOutputPath(path, "picture", [trailPath]);
  try {
    writeFileSync(path, svg);
  } catch (error) {
    throw fileError("write", path, error);
  }
}
