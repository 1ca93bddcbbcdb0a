// The kernel's reader of DIMACS, with the diagnosis that the product gives it.

import { Diagnosis } from "../../checker/diagnosis/diagnosis.js";
import { DimacsReader } from "../../checker/kernel/readers/dimacs.js";

export const dimacsReader = (options) =>
  new DimacsReader(
    options,
    new Diagnosis({ name: "f", expectsCubes: options.alsoReads === "cubes", ...options }),
  );
