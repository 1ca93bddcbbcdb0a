import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./root.js";

const { dependencies, peerDependencies } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));

/** What a user installs with qedsat is loaded only by the commands and inputs that need it. The rest is bundled. */
export const EXTERNAL_PACKAGES = Object.keys({ ...dependencies, ...peerDependencies });
