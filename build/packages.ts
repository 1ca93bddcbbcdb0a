// How other people's packages get into the bundles, or stay out of them.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./root.js";

const read = (...path: string[]): string => readFileSync(join(ROOT, ...path), "utf8");

/** What a user installs with qedsat is loaded only by the commands and inputs that need it. The rest is bundled. */
export const EXTERNAL_PACKAGES = Object.keys(JSON.parse(read("package.json")).dependencies);

/** The bundled packages carry no licence comments of their own, so their texts are added. */
export const licenceComment = (name: string): string =>
  `/*! Includes ${name}.\n\n${read("node_modules", name, "LICENSE")}*/`;
