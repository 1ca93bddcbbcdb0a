// Translates expressions, in JavaScript's order of evaluation. Each function takes what comes next, as a function
// from the Lean term of the value to the Lean code of the rest.
//
// Lean's arrays are values, and JavaScript's are shared. The two agree because no array that is written has two
// names: a field gets only a new array, a parameter is only read, and no method is passed an array of its receiver.

import ts from "typescript";
import type { Routine, Source } from "./subset.js";
import { descendants, isArray, isScalar, leanName, numeral, refuse } from "./subset.js";

export type Rest = (term: string) => string;

const EXACT: Record<string, string> = { "+": "+", "-": "-", "*": "*" };
const BITWISE: Record<string, string> = { "&": "and", "|": "or", "^": "xor", ">>": "shiftRight" };
/** By name and number of arguments. */
const MATH: Record<string, string> = {
  "Math.abs/1": "JS.abs",
  "Math.min/2": "_root_.Min.min",
  "Math.max/2": "_root_.Max.max",
};
const COMPARISONS: Record<string, string> = {
  "<": "<",
  "<=": "≤",
  ">": ">",
  ">=": "≥",
  "===": "=",
  "!==": "≠",
};

export const indented = (code: string): string => `(\n${code.replace(/^/gm, "  ")})`;

export class Expressions {
  /** The constants that stand for an array of `this`, with its path. */
  readonly aliases = new Map<ts.Declaration, string>();
  private temporaries = 0;

  /** `onCall` hears of each routine that is called. */
  constructor(
    private readonly source: Source,
    private readonly onCall: (callee: Routine) => void,
  ) {}

  /** The Lean term for `this`, a field behind it, a parameter or a variable. */
  path(node: ts.Expression): string {
    if (node.kind === ts.SyntaxKind.ThisKeyword) return "this";
    const isName = ts.isIdentifier(node) || (ts.isPropertyAccessExpression(node) && !node.questionDotToken);
    const declaration = isName ? this.source.declarationOf(node) : refuse(node, "this must be a name");
    if (declaration.getSourceFile().isDeclarationFile) refuse(node, "this is not in the subset");
    if (ts.isPropertyAccessExpression(node) && ts.isPropertyDeclaration(declaration))
      return `${this.path(node.expression)}.${leanName(declaration)}`;
    if (!ts.isParameter(declaration) && !ts.isVariableDeclaration(declaration))
      refuse(node, "this is no value");
    return this.aliases.get(declaration) ?? leanName(declaration);
  }

  /** A number or a boolean. */
  value(node: ts.Expression, rest: Rest): string {
    const kind = this.source.kindOf(node);
    if (!isScalar(kind)) refuse(node, "this must be a number or a boolean");
    if (kind === "number") return this.number(node, rest);
    return this.condition(
      node,
      () => rest("Bool.true"),
      () => rest("Bool.false"),
    );
  }

  number(node: ts.Expression, rest: Rest): string {
    const { source } = this;
    if (source.kindOf(node) !== "number") refuse(node, "this must be a number");
    const constant = source.constant(node);
    if (constant !== undefined) return rest(numeral(constant));
    if (ts.isParenthesizedExpression(node)) return this.number(node.expression, rest);
    if (ts.isConditionalExpression(node))
      return this.condition(
        node.condition,
        () => this.number(node.whenTrue, rest),
        () => this.number(node.whenFalse, rest),
      );
    if (ts.isBinaryExpression(node))
      return this.number(node.left, (left) =>
        this.number(node.right, (right) =>
          this.operate(node, node.operatorToken.getText(), left, right, rest),
        ),
      );
    if (ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.MinusToken)
      return this.number(node.operand, (operand) => rest(`(-${operand})`));
    if (ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.TildeToken)
      return this.number(node.operand, (operand) => rest(`(JS.not ${operand})`));
    if (ts.isElementAccessExpression(node))
      return this.element(node, (array, index) => this.bind(`JS.read ${array} ${index}`, rest));
    if (ts.isCallExpression(node)) return this.call(node, rest);
    const isLength = ts.isPropertyAccessExpression(node) && isArray(source.kindOf(node.expression));
    const term =
      isLength && node.name.text === "length" ? `${this.path(node.expression)}.length` : this.path(node);
    // A later call may change the field, so its value is taken now.
    return term.startsWith("this") ? this.name(term, rest) : rest(term);
  }

  condition(node: ts.Expression, yes: () => string, no: () => string): string {
    if (this.source.kindOf(node) !== "boolean") refuse(node, "a condition must be a boolean");
    const branch = (test: string): string => `if ${test} then ${indented(yes())} else ${indented(no())}`;
    if (node.kind === ts.SyntaxKind.TrueKeyword) return yes();
    if (node.kind === ts.SyntaxKind.FalseKeyword) return no();
    if (ts.isParenthesizedExpression(node)) return this.condition(node.expression, yes, no);
    if (ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.ExclamationToken)
      return this.condition(node.operand, no, yes);
    if (ts.isCallExpression(node)) return this.call(node, (result) => branch(`${result} = Bool.true`));
    if (!ts.isBinaryExpression(node)) return branch(`${this.path(node)} = Bool.true`);
    const operator = node.operatorToken.getText();
    if (operator === "&&") return this.condition(node.left, () => this.condition(node.right, yes, no), no);
    if (operator === "||") return this.condition(node.left, yes, () => this.condition(node.right, yes, no));
    const relation = COMPARISONS[operator] ?? refuse(node, "this operator is not in the subset");
    return this.number(node.left, (left) =>
      this.number(node.right, (right) => branch(`${left} ${relation} ${right}`)),
    );
  }

  operate(node: ts.Node, operator: string, left: string, right: string, rest: Rest): string {
    if (operator in EXACT) return this.bind(`JS.exact (${left} ${EXACT[operator]} ${right})`, rest);
    return rest(
      `(JS.${BITWISE[operator] ?? refuse(node, "this operator is not in the subset")} ${left} ${right})`,
    );
  }

  element(node: ts.ElementAccessExpression, rest: (array: string, index: string) => string): string {
    if (!isArray(this.source.kindOf(node.expression)) || node.questionDotToken)
      refuse(node, "this is no array");
    return this.number(this.withoutMethods(node.argumentExpression), (index) =>
      rest(this.path(node.expression), index),
    );
  }

  /** An array that nothing else refers to. */
  newArray(node: ts.Expression, rest: Rest): string {
    const { source } = this;
    const kind = source.kindOf(node);
    if (isArray(kind) && ts.isCallExpression(node) && ts.isIdentifier(node.expression))
      return this.call(node, rest);
    if (!isArray(kind) || !ts.isNewExpression(node) || !source.isBuiltIn(node.expression, kind))
      refuse(node, "this must be a new array");
    if (node.arguments?.length !== 1) refuse(node, "a new array takes just its length");
    return this.number(node.arguments[0], (length) => this.bind(`JS.allocate ${length}`, rest));
  }

  call(node: ts.CallExpression, rest: Rest): string {
    const { expression: target } = node;
    if (ts.isOptionalChain(node)) refuse(node, "this is not in the subset");
    const receiver = ts.isPropertyAccessExpression(target) ? target.expression : undefined;
    if (receiver && this.source.isBuiltIn(receiver, "Math")) {
      const name =
        MATH[`${target.getText()}/${node.arguments.length}`] ?? refuse(node, "this is not in the subset");
      return this.passed([...node.arguments], "()", "", (terms) => rest(`(${name}${terms})`));
    }
    const callee = this.source.declarationOf(target);
    const isRoutine = receiver ? ts.isMethodDeclaration(callee) : ts.isFunctionDeclaration(callee);
    if (!isRoutine || callee.getSourceFile().isDeclarationFile)
      refuse(node, "this calls no routine of the kernel");
    this.onCall(callee as Routine);
    const object = receiver ? this.path(receiver) : "()";
    if (object.split(".").length > 2)
      refuse(node, "only `this` and its own fields have their methods called");
    return this.passed([...node.arguments], object, "", (terms) => {
      const [after, result] = [this.temporary(), this.temporary()];
      const update = object === "this" ? after : `{ this with ${object.slice("this.".length)} := ${after} }`;
      const next = receiver ? `let this := ${update}\n${rest(result)}` : rest(result);
      return `(Kernel.${leanName(callee)} ${object}${terms}).bind fun (${after}, ${result}) =>\n${next}`;
    });
  }

  /** For where an array is waiting to be used, which a method could change or replace meanwhile. */
  withoutMethods(node: ts.Expression): ts.Expression {
    const isMethodCall = (each: ts.Node): boolean =>
      ts.isCallExpression(each) && ts.isMethodDeclaration(this.source.declarationOf(each.expression));
    return descendants(node).some(isMethodCall) ? refuse(node, "no method may be called here") : node;
  }

  bind(operation: string, rest: Rest): string {
    const result = this.temporary();
    return `(${operation}).bind fun ${result} =>\n${rest(result)}`;
  }

  private passed(nodes: ts.Expression[], receiver: string, terms: string, rest: Rest): string {
    if (nodes.length === 0) return rest(terms);
    const next: Rest = (term) => this.passed(nodes.slice(1), receiver, `${terms} ${term}`, rest);
    if (!isArray(this.source.kindOf(nodes[0]))) return this.value(this.withoutMethods(nodes[0]), next);
    const array = this.path(nodes[0]);
    return array.startsWith(`${receiver}.`)
      ? refuse(nodes[0], "the receiver could write to this array")
      : next(array);
  }

  private name(term: string, rest: Rest): string {
    const name = this.temporary();
    return `let ${name} := ${term}\n${rest(name)}`;
  }

  private temporary(): string {
    return `t'${++this.temporaries}`;
  }
}
