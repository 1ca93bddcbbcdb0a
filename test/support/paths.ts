import { existsSync } from "node:fs";
import { projectPath } from "../../bench/common/paths.js";

export { projectPath, QEDSAT } from "../../bench/common/paths.js";

/** Other people's formulas stay outside the repository; tests that need them skip without them. */
export const sharedPath = (path: string) => projectPath(`../shared/${path}`);
export const hasShared = existsSync(sharedPath("odd-formulas"));
