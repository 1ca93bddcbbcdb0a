// Renumbers one engine's extension variables for a proof that leaves it. There they follow the formula's
// variables without gaps, since outside checkers size their arrays by the largest variable.

import { NO_EXTENSIONS } from "../../proof/steps/extensions.js";

export class ExtensionNames {
  private readonly names = new Map<number, number>();

  /** The engine's extension variables are those from `first` on. The first few may have names already. */
  constructor(
    private readonly first: number,
    private readonly nextName: () => number,
    inherited: readonly number[] = [],
  ) {
    for (const [index, name] of inherited.entries()) this.names.set(first + index, name);
  }

  get count(): number {
    return this.names.size;
  }

  isExtension(variable: number): boolean {
    return this.first !== NO_EXTENSIONS && variable >= this.first;
  }

  /** In place. */
  rename(literals: Int32Array): Int32Array {
    for (let at = 0; at < literals.length; at++)
      if (this.isExtension(Math.abs(literals[at]))) literals[at] = this.renamed(literals[at]);
    return literals;
  }

  /** The literal must be an extension variable's. */
  renamed(literal: number): number {
    const variable = Math.abs(literal);
    const name = this.names.get(variable) ?? this.nextName();
    this.names.set(variable, name);
    return literal < 0 ? -name : name;
  }
}
