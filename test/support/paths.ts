import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";

export const projectPath = (path: string) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

/** The built command. */
export const QEDSAT = projectPath("dist/qedsat.js");

/** Other people's formulas stay outside the repository; tests that need them skip without them. */
export const sharedPath = (path: string) => projectPath(`../shared/${path}`);
export const hasShared = existsSync(sharedPath("odd-formulas"));
