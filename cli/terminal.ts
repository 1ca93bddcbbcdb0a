// What reaches the terminal. Names and bytes from the user's files stay inert text on one line.

import { fstatSync } from "node:fs";
import { fileError, printable } from "../api/node/command.js";

/** A URL in the wrong place is quoted as a file's name or an unknown flag. */
const withoutPassword = (text: string): string =>
  text.replace(/(rediss?:\/+).*@/gi, "$1***@").replace(/(rediss?:\S*password=)\S*/gi, "$1***");

export function printDiagnostic(kind: "error" | "warning" | "note", text: string): void {
  // The console swallows a failed write, for which there is nowhere left to complain.
  console.error("%s", `qedsat: ${kind}: ${printable(withoutPassword(text))}`);
}

/** At a terminal, or with a null device, a forgotten argument should get its error and not a silent wait. */
export const isInputPiped = (): boolean => !fstatSync(0).isCharacterDevice();

/** A command's own output. */
export class Printer {
  constructor(
    private readonly stream: NodeJS.WriteStream,
    private readonly isQuiet: boolean,
    failureStatus: number,
  ) {
    stream.on("error", (error) => {
      printDiagnostic("error", fileError("write", "the answer", error).message);
      process.exit(failureStatus);
    });
  }

  line(text: string): void {
    this.stream.write(`${text}\n`);
  }

  /** Settles once a slow reader has taken it. */
  write(text: string): Promise<void> {
    return new Promise((resolve) => this.stream.write(text, () => resolve()));
  }

  comment(text: string): void {
    if (!this.isQuiet) this.line(`c ${printable(text)}`);
  }
}

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;
