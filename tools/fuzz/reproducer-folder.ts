// A campaign may run for hours, so it must know beforehand that it can save what it finds.

import { accessSync, constants, mkdirSync } from "node:fs";
import { fileError } from "../../io/node/file-errors.js";

export function prepareFolder(folder: string): void {
  try {
    mkdirSync(folder, { recursive: true });
    accessSync(folder, constants.W_OK);
  } catch (error) {
    throw fileError("write", folder, error);
  }
}
