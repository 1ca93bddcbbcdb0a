// Translates the kernel's proved folder into Lean, a module for each file. It is trusted: the proof is about what it
// writes. So it refuses whatever it does not know, and `JavaScript.lean` gives each operation its meaning.

import { readdirSync } from "node:fs";
import { basename, join } from "node:path";
import ts from "typescript";
import { LEAN_TYPES, RoutineTranslator } from "./routines.js";
import type { Routine } from "./subset.js";
import { descendants, isArray, leanName, numeral, OutsideSubset, refuse, Source } from "./subset.js";

const COMPILER_OPTIONS: ts.CompilerOptions = {
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.Preserve,
  lib: ["lib.es2022.d.ts"],
  types: [],
  strict: true,
  noImplicitReturns: true,
  skipLibCheck: true,
};
const MODIFIERS = [ts.SyntaxKind.ExportKeyword, ts.SyntaxKind.ReadonlyKeyword];

/** "proof-checker.ts" becomes "ProofChecker". */
const moduleName = (path: string): string =>
  basename(path).replace(/(?:^|-)(\w)|\.[jt]s$/g, (_, letter = "") => letter.toUpperCase());

/** By module: its Lean source. Throws an OutsideSubset. */
export function translateFolder(folder: string): Map<string, string> {
  const paths = readdirSync(folder).map((name) => join(folder, name));
  const program = ts.createProgram(paths, COMPILER_OPTIONS);
  const [error] = ts.getPreEmitDiagnostics(program);
  if (error) throw new OutsideSubset(ts.formatDiagnostic(error, ts.createCompilerHost({})).trim());
  const translator = new FolderTranslator(new Source(program.getTypeChecker()));
  const files = program.getSourceFiles().filter((file) => !program.isSourceFileDefaultLibrary(file));
  return new Map(files.map((file) => [moduleName(file.fileName), translator.module(file)]));
}

class FolderTranslator {
  /** Undefined while the routine is being translated. */
  private readonly routines = new Map<Routine, RoutineTranslator | undefined>();
  private definitions: string[] = [];

  constructor(private readonly source: Source) {}

  /** The compiler lists a file after those that it imports. */
  module(file: ts.SourceFile): string {
    if (file.isDeclarationFile || /@ts-/.test(file.text))
      refuse(file, "the compiler must check all of the source");
    for (const node of descendants(file)) {
      if (ts.isModifierLike(node) && !MODIFIERS.includes(node.kind))
        refuse(node, "this is not in the subset");
    }
    const imports = ["import JavaScript"];
    this.definitions = [];
    for (const node of file.statements) {
      if (ts.isImportDeclaration(node)) imports.push(importOf(node));
      else if (ts.isVariableStatement(node)) this.constants(node.declarationList);
      else if (ts.isFunctionDeclaration(node)) this.routine(node);
      else if (ts.isClassDeclaration(node) && !node.heritageClauses) this.class(node);
      else refuse(node, "this is no constant, function or class");
    }
    const options = "set_option autoImplicit false\nset_option linter.unusedVariables false";
    return `${[imports.join("\n"), options, "namespace Kernel", ...this.definitions].join("\n\n")}\n`;
  }

  /** Their uses are replaced by their values. The exported ones are defined for the theorems to name. */
  private constants(list: ts.VariableDeclarationList): void {
    for (const { name, initializer } of list.declarations) {
      const value = initializer && this.source.constant(initializer);
      if (value === undefined || !/^const [A-Z_]+ =/.test(list.getText()))
        refuse(list, "this is no constant integer");
      if (list.parent.getText().startsWith("export"))
        this.definitions.push(`abbrev ${name.getText()} := ${numeral(value)}`);
    }
  }

  private class(node: ts.ClassDeclaration): void {
    const stray = node.members.find(
      (member) => !ts.isPropertyDeclaration(member) && !ts.isMethodDeclaration(member),
    );
    if (stray) refuse(stray, "a class has only fields and methods");
    const fields = node.members
      .filter(ts.isPropertyDeclaration)
      .map((field) => ({ name: leanName(field), ...this.field(field) }));
    const name = leanName(node);
    this.definitions.push(
      `structure ${name} where${fields.map((field) => `\n  ${field.name} : ${field.type}`).join("")}`,
      `def ${name}.new : ${name} where${fields.map((field) => `\n  ${field.name} := ${field.value}`).join("")}`,
    );
    for (const method of node.members.filter(ts.isMethodDeclaration)) this.routine(method);
  }

  private field(field: ts.PropertyDeclaration): { type: string | undefined; value: string } {
    const { source } = this;
    const node = field.initializer ?? refuse(field, "a field needs a first value");
    const kind = source.kindOf(field);
    const type = LEAN_TYPES[kind];
    const constant = source.constant(node);
    if (constant !== undefined) return { type, value: numeral(constant) };
    if (node.getText() === "true" || node.getText() === "false")
      return { type, value: `Bool.${node.getText()}` };
    if (ts.isNewExpression(node) && kind === "object") {
      const name = `Kernel.${leanName(source.declarationOf(node.expression))}`;
      return { type: name, value: `${name}.new` };
    }
    const length = new RegExp(`^new ${kind}\\((\\d)\\)$`).exec(node.getText())?.[1];
    if (!length || !isArray(kind) || !source.isBuiltIn((node as ts.NewExpression).expression, kind))
      refuse(field, "a field starts as a constant, a short array or a new object");
    return { type, value: `JS.zeros ${length}` };
  }

  /** Defines the routine, after those that it calls. */
  private routine(node: Routine): RoutineTranslator {
    if (this.routines.has(node)) return this.routines.get(node) ?? refuse(node, "this calls itself");
    this.routines.set(node, undefined);
    const translator = new RoutineTranslator(this.source, node, (callee) => this.routine(callee));
    const definition = translator.translate();
    this.definitions.push(definition);
    this.routines.set(node, translator);
    return translator;
  }
}

function importOf(node: ts.ImportDeclaration): string {
  const path = /^import \{[\w\s,]+\} from "\.\/([\w-]+\.js)";$/.exec(node.getText())?.[1];
  return `import Kernel.${moduleName(path ?? refuse(node, "only names from this folder may be imported"))}`;
}
