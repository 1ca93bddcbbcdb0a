import { vi } from "vitest";
import { Hints } from "../../solver/state/hints.js";

/** Has `spoil` change the plain build's hints each time that they have been collected. */
export function spoilHints(spoil) {
  for (const name of ["collect", "collectAlong"]) {
    const original = Hints.prototype[name];
    vi.spyOn(Hints.prototype, name).mockImplementation(function (...args) {
      original.apply(this, args);
      spoil(this);
    });
  }
}
