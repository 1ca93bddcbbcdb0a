// Turns the system's failures to open, read or write into one line that a user can act on.

import { FileError } from "../../base/errors.js";
import { printable } from "../../base/printable.js";

const REASONS = new Map([
  ["ENOENT", "no such file or directory"],
  ["EISDIR", "it is a directory"],
  ["ENOTDIR", "part of the path is not a directory"],
  ["EACCES", "permission denied"],
  ["EPERM", "operation not permitted"],
  ["EROFS", "the file system is read-only"],
  ["ENOSPC", "no space left on device"],
  ["EDQUOT", "disk quota exceeded"],
  ["EFBIG", "file too large"],
  ["EPIPE", "broken pipe"],
  ["EIO", "input/output error"],
  ["ERR_INVALID_ARG_VALUE", "not a valid file name"],
]);

function reasonOf(cause: unknown): string {
  if (!(cause instanceof Error)) return String(cause);
  const known = "code" in cause ? REASONS.get(String(cause.code)) : undefined;
  // Node words the rest as "CODE: reason, call 'path'".
  return known ?? /^E[A-Z]+: ([^,]+)/.exec(cause.message)?.[1] ?? cause.message;
}

export function fileError(action: "read" | "write", name: string, cause: unknown): FileError {
  return new FileError(printable(`cannot ${action} ${name}: ${reasonOf(cause)}`), { cause });
}
