// What reaches the terminal. Names and bytes from the user's files stay inert text on one line.

import { fstatSync, writeFileSync } from "node:fs";
import { printable } from "../base/printable.js";
import { fileError } from "../io/node/file-errors.js";
import { isStandardOutput } from "../io/node/output-path.js";
import type { FormulaFlags } from "./flags.js";

/** A misplaced Redis URL is quoted in errors as a file name or an unknown flag, so its password is masked. */
const withoutPassword = (text: string): string =>
  text.replace(/(rediss?:\/+).*@/gi, "$1***@").replace(/(rediss?:\S*password=)\S*/gi, "$1***");

export function printDiagnostic(kind: "error" | "warning" | "note", text: string): void {
  // The console swallows a failed write, for which there is nowhere left to complain.
  console.error("%s", `qedsat: ${kind}: ${printable(withoutPassword(text))}`);
}

export const printWarning = (text: string): void => printDiagnostic("warning", text);
export const printNote = (text: string): void => printDiagnostic("note", text);

/** False for a terminal or a null device, where a forgotten argument should be an error and not a wait. */
export const isInputPiped = (): boolean => !fstatSync(0).isCharacterDevice();

/** Prints a command's results and comments. If any byte is lost, the process exits with `failureStatus`. */
export class Printer {
  private readonly isFile: boolean;

  constructor(
    private readonly stream: NodeJS.WriteStream & { readonly fd: number },
    private readonly isQuiet: boolean,
    private readonly failureStatus: number,
  ) {
    this.isFile = fstatSync(stream.fd).isFile();
    stream.on("error", (error) => failToWrite(error, failureStatus));
  }

  line(text: string): void {
    void this.write(`${text}\n`);
  }

  /** Settles once the text has been written, so that a slow reader holds the writer back. */
  async write(text: string | Uint8Array): Promise<void> {
    if (!this.isFile) return new Promise((resolve) => this.stream.write(text, () => resolve()));
    // Node's stream over a file ignores a short write, as on a disk that fills up. This call does not.
    try {
      writeFileSync(this.stream.fd, text);
    } catch (error) {
      failToWrite(error, this.failureStatus);
    }
  }

  comment(text: string): void {
    if (!this.isQuiet) void this.write(this.commentLine(text));
  }

  /** What `comment` would print. */
  commentLine(text: string): string {
    return this.isQuiet ? "" : `c ${printable(text)}\n`;
  }
}

/** Prints to standard error if one of the command's outputs takes standard output. */
export function printerFor(
  { quiet, json }: Pick<FormulaFlags, "quiet" | "json">,
  failureStatus: number,
  outputs: readonly (string | undefined)[] = [],
): Printer {
  const isTaken = outputs.some((path) => path !== undefined && isStandardOutput(path));
  return new Printer(isTaken ? process.stderr : process.stdout, Boolean(quiet || json), failureStatus);
}

/** For help, after which the process exits at once: a stream would report its failure too late. */
export function printNow(text: string, failureStatus: number): void {
  try {
    writeFileSync(process.stdout.fd, text);
  } catch (error) {
    failToWrite(error, failureStatus);
  }
}

function failToWrite(error: unknown, status: number): never {
  // A reader that has seen enough, such as `head`, closes the pipe on purpose. Only the status tells of that.
  if ((error as NodeJS.ErrnoException).code !== "EPIPE")
    printDiagnostic("error", fileError("write", "the answer", error).message);
  process.exit(status);
}
