// Saves evidence without ever replacing a file.

import { accessSync, constants, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileError } from "./file-errors.js";

/** Work that may run for hours calls this first, to know that it can save what it finds. */
export function prepareFolder(folder: string): void {
  try {
    mkdirSync(folder, { recursive: true });
    accessSync(folder, constants.W_OK);
  } catch (error) {
    throw fileError("write", folder, error);
  }
}

/** Returns the path, which has a number added if the name was taken. */
export function saveAsNew(folder: string, stem: string, ending: string, text: string): string {
  for (let attempt = 1; ; attempt++) {
    const path = join(folder, `${stem}${attempt === 1 ? "" : `-${attempt}`}${ending}`);
    try {
      mkdirSync(folder, { recursive: true });
      writeFileSync(path, text, { flag: "wx" });
      return path;
    } catch (error) {
      const { code, syscall } = error as NodeJS.ErrnoException;
      if (code !== "EEXIST" || syscall !== "open") throw fileError("write", path, error);
    }
  }
}
