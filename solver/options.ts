// Every option of the engine, declared once. The flags and their help, the schema, the table in
// the docs and the WebAssembly build's `Options` class all derive from this.

export type OptionValue = number | boolean | string;

/** An option that refines a technique has an effect only while `option` has one of these values. */
export interface Need {
  readonly option: string;
  readonly values: readonly OptionValue[];
}

interface Described {
  readonly help: string;
  readonly needs?: Need;
}

export interface IntegerOption extends Described {
  readonly kind: "integer";
  readonly default: number;
  readonly min: number;
  readonly max: number;
}

export interface SwitchOption extends Described {
  readonly kind: "switch";
  readonly default: boolean;
}

export interface ChoiceOption<Choice extends string = string> extends Described {
  readonly kind: "choice";
  readonly default: Choice;
  readonly choices: readonly Choice[];
}

export type OptionDeclaration = IntegerOption | SwitchOption | ChoiceOption;

function integer(initial: number, min: number, help: string, max = 2 ** 31 - 1): IntegerOption {
  return { kind: "integer", default: initial, min, max, help };
}

function toggle(initial: boolean, help: string): SwitchOption {
  return { kind: "switch", default: initial, help };
}

function choice<const Choice extends string>(
  initial: NoInfer<Choice>,
  choices: readonly Choice[],
  help: string,
): ChoiceOption<Choice> {
  return { kind: "choice", default: initial, choices, help };
}

/** Declares options that refine `option`, and have an effect only while it has one of these values. */
function under<Group extends Record<string, OptionDeclaration>>(
  option: string,
  values: readonly OptionValue[],
  group: Group,
): Group {
  const needs = { option, values };
  return Object.fromEntries(Object.entries(group).map(([name, own]) => [name, { needs, ...own }])) as Group;
}

export const OPTIONS = {
  seed: integer(0, 0, "for random choices; all but 0 also disturb the first variable order a little"),
  stages: toggle(false, "make the deduced clause, and each change to it, a proof step of its own"),
  rat: toggle(false, "RAT steps and extension variables; on unless the run writes LRAT"),
  profile: toggle(false, "time the search, and its share of minimizing and shrinking"),

  minimize: choice("recursive", ["none", "local", "recursive"], "how redundant literals are found"),
  ...under("minimize", ["local", "recursive"], {
    poisonPosition: toggle(true, "poison criterion 1: before the clause's literals of its level"),
    poisonLevel: toggle(true, "poison criterion 2: on a level that the clause lacks"),
    poisonAlone: toggle(true, "poison criterion 3: alone on its level"),
  }),
  binaryMinimize: toggle(false, "also resolve short learned clauses with binary clauses"),

  shrink: choice(
    "all-uip",
    ["none", "all-uip", "min-alluip"],
    "how a level's literals are replaced by fewer",
  ),
  ...under("shrink", ["all-uip", "min-alluip"], {
    shrinkQueue: choice("trail", ["trail", "radix-heap"], "how shrinking finds a slice's next literal"),
  }),

  chrono: toggle(true, "chronological backtracking, by one level, in place of a far jump"),
  ...under("chrono", [true], {
    chronoLevels: integer(100, 0, "the most levels that a jump may skip; 0 allows no jump"),
  }),

  vivify: choice("full", ["none", "lcm", "full"], "how clauses are vivified"),
  ...under("vivify", ["lcm"], {
    vivifyWhen: choice("interval", ["interval", "reduction"], "what starts a round of vivification"),
    ...under("vivifyWhen", ["interval"], {
      vivifyInterval: integer(1000, 1, "α: conflicts before the first round"),
      vivifyIncrement: integer(1000, 0, "β: each interval is 2β longer than the last"),
    }),
    vivifyWhich: choice(
      "tiers",
      ["tiers", "eager-core", "low-glue", "high-glue"],
      "the clauses that a round takes",
    ),
    ...under("vivifyWhich", ["low-glue", "high-glue"], {
      vivifyPercent: integer(50, 1, "the share of learned clauses that a round takes", 100),
    }),
    vivifyOrder: choice(
      "original",
      [
        "original",
        "reverse",
        "random",
        "ascending-level",
        "descending-level",
        "ascending-activity",
        "descending-activity",
      ],
      "the order in which vivification falsifies literals",
    ),
  }),

  stackShrinking: choice(
    "none",
    ["none", "length", "levels", "jerusat"],
    "the condition for shrinking the assignment stack",
  ),
  ...under("stackShrinking", ["length", "levels", "jerusat"], {
    stackOrder: choice(
      "descending-level",
      ["descending-level", "ascending-level", "activity"],
      "the order in which the learned clause is falsified again",
    ),
  }),
  ...under("stackShrinking", ["length", "levels"], {
    stackInterval: integer(2000, 1, "conflicts between adjustments of the threshold"),
  }),

  simplify: toggle(true, "simplification before and during the search"),
  ...under("simplify", [true], {
    subsume: toggle(true, "subsumption and strengthening"),
    eliminate: toggle(true, "bounded variable elimination"),
    ...under("eliminate", [true], { eliminateGates: toggle(true, "the use of gates to save resolvents") }),
    substitute: toggle(true, "equivalent-literal substitution"),
    probe: toggle(true, "failed-literal probing"),
    congruence: toggle(true, "congruence closure over gates"),
    sweep: toggle(true, "SAT sweeping for units and equivalent literals"),
    fraig: toggle(true, "circuit sweeping, which proves the equivalences that simulation suggests"),
    factor: toggle(true, "bounded variable addition, where RAT steps are allowed"),
    symmetry: toggle(true, "symmetry breaking, where SR steps are allowed"),
    ...under("symmetry", [true], {
      symmetryDelay: integer(2000000, 0, "ticks of search before it; a large formula gets many times more"),
    }),
    parity: toggle(true, "Gaussian elimination over XORs"),
    count: toggle(true, "refuting pigeonhole and other cardinality problems by counting"),
    ...under("count", [true], {
      countHoles: integer(9, 2, "counting leaves a problem with fewer holes to the search", 15),
    }),
  }),
  simplifyDelay: integer(
    0,
    0,
    "ticks of search before the first round of simplification; in optimization, 0 means 5000000",
  ),
  simplifyInterval: integer(2000, 1, "conflicts before the second round of simplification"),

  lucky: toggle(true, "trying one value for all variables, before the search"),
  walk: toggle(true, "local search for phases"),
  randomDecisions: toggle(true, "short bursts of random decisions, in focused mode"),
  bumpReasons: toggle(true, "bumping the reasons of a learned clause's literals"),
  otfs: toggle(true, "on-the-fly strengthening of the reasons that a resolvent of the analysis subsumes"),
  eagerSubsume: toggle(true, "deleting the latest learned clauses if the next one subsumes them"),
  dynamicTiers: toggle(true, "tiers of learned clauses that follow the glue of those in use"),
  reduceInterval: integer(400, 1, "conflicts before the first reduction of learned clauses"),
  modeInterval: integer(1000, 1, "conflicts before the first switch to stable mode"),
  rephaseInterval: integer(1000, 1, "conflicts before the first rephasing"),
} satisfies Record<string, OptionDeclaration>;

export type OptionName = keyof typeof OPTIONS;

export type Options = { readonly [Name in OptionName]: (typeof OPTIONS)[Name]["default"] };

export const OPTION_DECLARATIONS = Object.entries(OPTIONS) as [OptionName, OptionDeclaration][];

export const DEFAULT_OPTIONS = Object.fromEntries(
  OPTION_DECLARATIONS.map(([name, option]) => [name, option.default]),
) as Options;

/** Whether the option is declared under `technique`, directly or through another option. */
export function refines(name: OptionName, technique: OptionName): boolean {
  const parent = (OPTIONS[name] as OptionDeclaration).needs?.option as OptionName | undefined;
  return parent !== undefined && (parent === technique || refines(parent, technique));
}

/** What keeps an option from having an effect, if anything does. */
export function unmetNeed(name: OptionName, options: Options): Need | undefined {
  const { needs }: OptionDeclaration = OPTIONS[name];
  if (needs === undefined) return undefined;
  const parent = needs.option as OptionName;
  return unmetNeed(parent, options) ?? (needs.values.includes(options[parent]) ? undefined : needs);
}

export function withoutIneffective(given: Partial<Options>): Partial<Options> {
  const options = { ...DEFAULT_OPTIONS, ...given };
  return Object.fromEntries(
    Object.entries(given).filter(([name]) => !unmetNeed(name as OptionName, options)),
  );
}
