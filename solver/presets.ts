// The papers' named configurations. Each turns on the techniques that a paper describes, but does not otherwise
// imitate the solver that it is named after: decisions, restarts and clause reduction stay qedsat's own.

import type { Options } from "./options.js";

const BARE: Partial<Options> = {
  simplify: false,
  minimize: "none",
  binaryMinimize: false,
  shrink: "none",
  chrono: false,
  otfs: false,
  vivify: "none",
  stackShrinking: "none",
};
const MINISAT: Partial<Options> = { ...BARE, minimize: "recursive" };
const LCM: Partial<Options> = { ...MINISAT, binaryMinimize: true, vivify: "lcm", vivifyOrder: "original" };
const BY_LENGTH: Partial<Options> = { stackShrinking: "length", stackOrder: "descending-level" };

export const PRESETS = {
  minisat: MINISAT,
  "glucose-lcm": { ...LCM, vivifyWhen: "reduction", vivifyWhich: "low-glue", vivifyPercent: 50 },
  "maple-lcm": {
    ...LCM,
    vivifyWhen: "interval",
    vivifyInterval: 1000,
    vivifyIncrement: 1000,
    vivifyWhich: "tiers",
  },
  "fleury-biere": { ...MINISAT, shrink: "all-uip" },
  "feng-bacchus": { ...MINISAT, shrink: "min-alluip" },
  jerusat: { ...BARE, stackShrinking: "jerusat", stackOrder: "ascending-level" },
  chaff: { ...BARE, ...BY_LENGTH, stackInterval: 600 },
  eureka: { ...MINISAT, ...BY_LENGTH, stackInterval: 2000 },
} satisfies Record<string, Partial<Options>>;

export type PresetName = keyof typeof PRESETS;

export const PRESET_NAMES = Object.keys(PRESETS) as PresetName[];
