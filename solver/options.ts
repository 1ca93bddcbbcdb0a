// Every option of the engine, declared once. The flags and their help, the schema, the table in
// the docs and the WebAssembly build's `Options` class all derive from this.

interface Described {
  readonly help: string;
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

export const OPTIONS = {
  seed: integer(0, 0, "shuffles the first variable order; 0 keeps the formula's"),
  reduceInterval: integer(1000, 1, "conflicts before the first reduction of learned clauses"),
  vivifyInterval: integer(1000, 1, "conflicts before the first round of vivification"),
  modeInterval: integer(1000, 1, "conflicts before the first switch to stable mode"),
  rephaseInterval: integer(1000, 1, "conflicts before the first rephasing"),
} satisfies Record<string, OptionDeclaration>;

export type OptionName = keyof typeof OPTIONS;

export type Options = { readonly [Name in OptionName]: (typeof OPTIONS)[Name]["default"] };

export const OPTION_DECLARATIONS = Object.entries(OPTIONS) as [OptionName, OptionDeclaration][];

export const DEFAULT_OPTIONS = Object.fromEntries(
  OPTION_DECLARATIONS.map(([name, option]) => [name, option.default]),
) as Options;
