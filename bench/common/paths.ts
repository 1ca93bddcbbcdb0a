import { fileURLToPath } from "node:url";

export const projectPath = (path: string) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

/** The built command. */
export const QEDSAT = projectPath("dist/qedsat.js");
