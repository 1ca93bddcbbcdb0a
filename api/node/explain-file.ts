// What the `explain` command is built on. It is loaded only for that command.

import { writeFileSync } from "node:fs";
import { FileError } from "../../proof/errors.js";
import { fileError } from "./file-errors.js";
import { isSameFileAs } from "./proof-path.js";

export type { Assessment } from "../../spec/claims.js";
export { showClause } from "../../spec/claims.js";
export { Trail } from "../../spec/trail.js";
export { fatesIn } from "../explain/fates.js";
export { drawSvg } from "../explain/picture.js";
export type { Explanation, Stage } from "../explain/stages.js";
export { explain, STAGES } from "../explain/stages.js";
export type { TrailCase } from "../trail-case.js";
export { readTrailFile } from "./trail-file.js";

export function savePicture(path: string, svg: string, trailPath: string): void {
  if (isSameFileAs(path, trailPath))
    throw new FileError(`will not write the picture to ${path}: it is the trail file itself`);
  try {
    writeFileSync(path, svg);
  } catch (error) {
    throw fileError("write", path, error);
  }
}
