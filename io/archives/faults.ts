// What can be wrong with an archive, worded alike for every format.

import { FormatError, TruncationError } from "../../base/errors.js";
import type { Archive } from "./detect.js";

export const truncated = (name: string, archive: Archive): FormatError =>
  new TruncationError(`${name}: the ${archive} archive ends early: the file is probably truncated`);

export const damaged = (name: string, archive: Archive): FormatError =>
  new FormatError(`${name}: the ${archive} archive is damaged, or other data follows it`);

export const XZ_UNSUPPORTED = "the xz archive uses a filter or checksum that the built-in decoder lacks";
