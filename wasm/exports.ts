// Derives a WebAssembly module's exports from a class. The module holds one instance of the class, and each
// public method is a call. `handle.ts` is the host's side.
//
// A call takes numbers, booleans and enums, and returns one of those, a view or nothing. Every other type is
// declared as `i32` here, so the compiler refuses a method that takes or returns an object.

import ts from "typescript";

export interface Exports {
  /** The module's entry. It belongs beside the class, whose imports it repeats. */
  readonly source: string;
  /** The name of each call's result type. */
  readonly results: Record<string, string>;
}

const PRIMITIVES = ["void", "boolean", "i32", "f64"];

const typeOf = ({ type }: ts.ParameterDeclaration | ts.MethodDeclaration): string =>
  type?.getText() ?? "void";
const nameOf = ({ name }: ts.ParameterDeclaration | ts.MethodDeclaration): string => name.getText();
const wasmType = (type: string): string => (PRIMITIVES.includes(type) ? type : "i32");
const isPublic = (method: ts.MethodDeclaration): boolean =>
  (ts.getCombinedModifierFlags(method) & ts.ModifierFlags.NonPublicAccessibilityModifier) === 0;

function declare(parameter: ts.ParameterDeclaration): string {
  // WebAssembly would read a missing argument as 0, and the two builds would differ.
  if (parameter.initializer || parameter.questionToken)
    throw new Error(`the parameter "${parameter.getText()}" of a call must not be optional`);
  return `${nameOf(parameter)}: ${wasmType(typeOf(parameter))}`;
}

/** An object cannot be passed in, so the module makes such an argument of the constructor itself. */
function createSource(className: string, parameters: readonly ts.ParameterDeclaration[]): string {
  const passed = parameters.filter((parameter) => PRIMITIVES.includes(typeOf(parameter)));
  const values = parameters.map((each) => (passed.includes(each) ? nameOf(each) : `new ${typeOf(each)}()`));
  return `export function create(${passed.map(declare)}): void { instance = new ${className}(${values}); }`;
}

/** The prefix keeps a method such as `delete` or `load` apart from keywords and built-in functions. */
function callSource(method: ts.MethodDeclaration): string {
  const [name, result] = [nameOf(method), wasmType(typeOf(method))];
  return `export function call_${name}(${method.parameters.map(declare)}): ${result} {
    collectIfDue();
    ${result === "void" ? "" : "return"} instance.${name}(${method.parameters.map(nameOf)});
  }`;
}

/** `text` is the source of the file `fileName`. `wasmFolder` leads from there to this folder. */
export function deriveExports(
  className: string,
  fileName: string,
  text: string,
  wasmFolder: string,
): Exports {
  const { statements } = ts.createSourceFile(fileName, text, ts.ScriptTarget.Latest, true);
  const members = statements
    .filter(ts.isClassDeclaration)
    .find(({ name }) => name?.text === className)?.members;
  if (members === undefined) throw new Error(`${fileName} has no class ${className}`);
  const calls = members.filter(ts.isMethodDeclaration).filter(isPublic);
  const lines = [
    ...statements.filter(ts.isImportDeclaration).map((statement) => statement.getText()),
    `import { ${className} } from "./${fileName.replace(/\.ts$/, ".js")}";`,
    `import { collectIfDue } from "${wasmFolder}/target.js";`,
    `export { viewLength } from "${wasmFolder}/views.js";`,
    `let instance = changetype<${className}>(0);`,
    createSource(className, members.find(ts.isConstructorDeclaration)?.parameters ?? []),
    ...calls.map(callSource),
  ];
  return {
    source: lines.join("\n"),
    results: Object.fromEntries(calls.map((method) => [nameOf(method), typeOf(method)])),
  };
}
