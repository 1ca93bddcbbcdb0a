// Lists a model for output.

/** Beyond this many, variables that no clause names are left out, lest a short file print gigabytes. */
const MAX_UNUSED_VARIABLES = 1 << 20;
const LINE_WIDTH = 78;

/** Adds the unused variables as false. `model` is in ascending order of variables. */
export function withUnusedVariables(model: Int32Array, declaredVariables: number): Int32Array {
  const variables = Math.max(declaredVariables, Math.abs(model.at(-1) ?? 0));
  if (variables === model.length || variables - model.length > MAX_UNUSED_VARIABLES) return model;
  const complete = new Int32Array(variables).map((_, index) => -(index + 1));
  for (const literal of model) complete[Math.abs(literal) - 1] = literal;
  return complete;
}

export function valueLines(model: Int32Array): string {
  const lines: string[] = [];
  let line = "v";
  for (let index = 0; index <= model.length; index++) {
    const word = ` ${index < model.length ? model[index] : 0}`;
    if (line.length + word.length > LINE_WIDTH) {
      lines.push(line);
      line = "v";
    }
    line += word;
  }
  lines.push(line);
  return lines.join("\n");
}
