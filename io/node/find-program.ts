import { accessSync, constants, statSync } from "node:fs";
import { delimiter, join } from "node:path";

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** A name without a slash is looked up on PATH. Windows and WSL have programs that end in .exe. */
export function findProgram(name: string): string | undefined {
  const folders = (process.env.PATH ?? "").split(delimiter).filter((folder) => folder !== "");
  const paths = /[\\/]/.test(name) ? [name] : folders.map((folder) => join(folder, name));
  return paths.flatMap((path) => [path, `${path}.exe`]).find(isProgram);
}
