// What the parts of the translator share: its refusal, and its view of the compiler's names and types.

import ts from "typescript";

/** The source has left the subset that the translator gives a meaning. */
export class OutsideSubset extends Error {}

export function refuse(node: ts.Node, reason: string): never {
  const file = node.getSourceFile();
  const { line } = file.getLineAndCharacterOfPosition(node.getStart());
  throw new OutsideSubset(`${file.fileName}:${line + 1}: ${reason}: ${node.getText().split("\n")[0]}`);
}

export type Routine = ts.MethodDeclaration | ts.FunctionDeclaration;
export type Kind = "number" | "boolean" | "void" | "Int32Array" | "Uint8Array" | "object";

export const isArray = (kind: Kind): boolean => kind === "Int32Array" || kind === "Uint8Array";
export const isScalar = (kind: Kind): boolean => kind === "number" || kind === "boolean";

/** The declaration's name in Lean. No name in the source has a prime, so those with one are the translator's. */
export function leanName(declaration: ts.NamedDeclaration): string {
  const name = declaration.name?.getText() ?? "";
  const pattern = ts.isClassDeclaration(declaration) ? /^[A-Z][a-z]\w*$/ : /^#?[a-z]\w*$/;
  if (!pattern.test(name)) refuse(declaration, "only a class or a constant has a name in upper case");
  const own = name.startsWith("#") ? `${name.slice(1)}'` : `«${name}»`;
  return ts.isMethodDeclaration(declaration)
    ? `${leanName(declaration.parent as ts.ClassDeclaration)}.${own}`
    : own;
}

export const numeral = (value: number): string => `(${value} : Int)`;

export class Source {
  constructor(private readonly checker: ts.TypeChecker) {}

  declarationOf(node: ts.Node): ts.Declaration {
    let symbol = this.checker.getSymbolAtLocation(node);
    if (symbol && symbol.flags & ts.SymbolFlags.Alias) symbol = this.checker.getAliasedSymbol(symbol);
    return symbol?.valueDeclaration ?? refuse(node, "this names nothing");
  }

  /** Whether the node is that global of the language. */
  isBuiltIn(node: ts.Node, name: string): boolean {
    return node.getText() === name && this.declarationOf(node).getSourceFile().isDeclarationFile;
  }

  kindOf(node: ts.Node): Kind {
    if (node.kind === ts.SyntaxKind.ThisKeyword) return "object";
    const signature = ts.isFunctionLike(node) && this.checker.getSignatureFromDeclaration(node);
    const type = signature ? signature.getReturnType() : this.checker.getTypeAtLocation(node);
    const name = this.checker.typeToString(this.checker.getBaseTypeOfLiteralType(type)).replace(/<\w+>$/, "");
    if (name === "number" || name === "boolean" || name === "void") return name;
    if (name === "Int32Array" || name === "Uint8Array") return name;
    return type.isClass() ? "object" : refuse(node, `the type ${name} is not in the subset`);
  }

  /** The value of an integer that is written out, or of a module's constant. */
  constant(node: ts.Node): number | undefined {
    if (ts.isNumericLiteral(node))
      return Number.isSafeInteger(Number(node.text))
        ? Number(node.text)
        : refuse(node, "this is no safe integer");
    if (ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.MinusToken) {
      const value = this.constant(node.operand);
      return value && -value;
    }
    if (!ts.isIdentifier(node)) return undefined;
    const declaration = this.declarationOf(node);
    const isGlobal =
      ts.isVariableDeclaration(declaration) && ts.isSourceFile(declaration.parent.parent.parent);
    return isGlobal && declaration.initializer ? this.constant(declaration.initializer) : undefined;
  }
}

export function descendants(node: ts.Node): ts.Node[] {
  const found = [node];
  for (const each of found) each.forEachChild((child) => void found.push(child));
  return found;
}
