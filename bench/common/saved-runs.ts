// A file of finished runs, one `[key, run]` in JSON on each line. It grows as runs finish, so an
// interrupted benchmark goes on where it stopped.

import { appendFileSync, mkdirSync, readFileSync, truncateSync } from "node:fs";
import { dirname } from "node:path";
import { jsonOrUndefined } from "../../base/json.js";

export class SavedRuns<Run> {
  private readonly runs = new Map<string, Run>();

  constructor(private readonly path: string) {
    mkdirSync(dirname(path), { recursive: true });
    // A path that cannot be written fails here, and not after the first long run.
    appendFileSync(path, "");
    const bytes = readFileSync(path);
    const lines = bytes.toString().split("\n");
    // What follows the last newline was cut off in writing.
    const cutOff = lines.pop();
    for (const line of lines) this.runs.set(...this.parse(line));
    if (!cutOff) return;
    if (!cutOff.startsWith("[")) throw this.notSavedRuns();
    truncateSync(path, bytes.lastIndexOf("\n") + 1);
  }

  get(key: string): Run | undefined {
    return this.runs.get(key);
  }

  add(key: string, run: Run): void {
    this.runs.set(key, run);
    appendFileSync(this.path, `${JSON.stringify([key, run])}\n`);
  }

  private parse(line: string): [string, Run] {
    const { 0: key, 1: run } = Object(jsonOrUndefined(line));
    if (typeof key === "string" && typeof run === "object") return [key, run];
    throw this.notSavedRuns();
  }

  private notSavedRuns(): Error {
    return new Error(`${this.path} is not a file of saved runs`);
  }
}
