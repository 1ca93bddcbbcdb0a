// What the `explain` command is built on. It is loaded only for that command.

import { writeFileSync } from "node:fs";
import { fileError } from "./file-errors.js";
import { checkOutputPath } from "./proof-path.js";

export type { Assessment } from "../../spec/claims.js";
export { showClause } from "../../spec/claims.js";
export { Trail } from "../../spec/trail.js";
export { fatesIn } from "../explain/fates.js";
export { drawSvg } from "../explain/picture.js";
export type { Explanation, Stage } from "../explain/stages.js";
export { explain, STAGES } from "../explain/stages.js";
export type { TrailCase } from "../trail-case.js";
export { readTrailFile } from "./trail-file.js";

export async function savePicture(path: string, svg: string, trailPath: string): Promise<void> {
  await checkOutputPath(path, "picture", [trailPath]);
  try {
    writeFileSync(path, svg);
  } catch (error) {
    throw fileError("write", path, error);
  }
}
