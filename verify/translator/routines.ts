// Translates a method or a function, statement by statement. In Lean it takes `this` and its arguments, and gives
// the new `this` with the result. An assignment binds the name anew, and what follows an `if` goes into both branches.

import ts from "typescript";
import type { Rest } from "./expressions.js";
import { Expressions, indented } from "./expressions.js";
import type { Kind, Routine, Source } from "./subset.js";
import { isArray, isScalar, leanName, numeral, refuse } from "./subset.js";

export const LEAN_TYPES: Partial<Record<Kind, string>> = {
  number: "Int",
  boolean: "Bool",
  void: "Unit",
  Int32Array: "JS.Words",
  Uint8Array: "JS.Words",
};

interface Scope {
  /** All parameters and variables. None may hide another, since it would still do so after its block. */
  readonly names: readonly string[];
  /** Those that may change. */
  readonly variables: readonly string[];
  /** For each enclosing loop, the state that it carries from one round to the next. */
  readonly loops: readonly string[];
}

export class RoutineTranslator {
  /** Whether it may give a field of `this` a new array, itself or through a call. */
  replacesArrays = false;
  private readonly expressions: Expressions;

  /** `translatorOf` must have translated a callee by the time that it returns. */
  constructor(
    private readonly source: Source,
    private readonly routine: Routine,
    translatorOf: (callee: Routine) => RoutineTranslator,
  ) {
    this.expressions = new Expressions(source, (callee) => {
      if (translatorOf(callee).replacesArrays && callee.parent === routine.parent) this.replacesArrays = true;
    });
  }

  translate(): string {
    const { routine, source } = this;
    if (!routine.body || routine.asteriskToken || routine.typeParameters)
      refuse(routine, "this is no plain routine");
    const owner = ts.isClassDeclaration(routine.parent) ? `Kernel.${leanName(routine.parent)}` : "Unit";
    const parameters = routine.parameters.map((parameter) => {
      if (parameter.initializer || parameter.dotDotDotToken || parameter.getText().startsWith("this"))
        refuse(parameter, "this is no plain parameter");
      return ` (${leanName(parameter)} : ${this.typeOf(parameter)})`;
    });
    const scope = { names: routine.parameters.map(leanName), variables: [], loops: [] };
    const body = this.statement(routine.body, scope, () => "Option.some (this, ())");
    if (this.replacesArrays && this.expressions.aliases.size > 0)
      refuse(routine, "it replaces an array, so no constant may stand for one");
    if (ts.isMethodDeclaration(routine) && isArray(source.kindOf(routine)))
      refuse(routine, "a method returns no array");
    const type = `Option (${owner} × ${this.typeOf(routine)})`;
    return `def ${leanName(routine)} (this : ${owner})${parameters.join("")} : ${type} := ${indented(body)}`;
  }

  private typeOf(node: ts.Node): string {
    return LEAN_TYPES[this.source.kindOf(node)] ?? refuse(node, "objects are not passed around");
  }

  private block(nodes: readonly ts.Statement[], scope: Scope, rest: () => string): string {
    if (nodes.length === 0) return rest();
    const [first, ...others] = nodes;
    if (!ts.isVariableStatement(first))
      return this.statement(first, scope, () => this.block(others, scope, rest));
    return this.declaration(first.declarationList, scope, (inner) => this.block(others, inner, rest));
  }

  private statement(node: ts.Statement, scope: Scope, rest: () => string): string {
    if (ts.isBlock(node)) return this.block(node.statements, scope, rest);
    if (ts.isExpressionStatement(node)) return this.effect(node.expression, scope, rest);
    if (ts.isForStatement(node)) return this.loop(node, scope, rest);
    if (ts.isContinueStatement(node) && !node.label) return nextRound(scope);
    if (ts.isBreakStatement(node) && !node.label) return `Option.some (JS.Flow.stop ${scope.loops.at(-1)})`;
    if (ts.isIfStatement(node)) {
      const { thenStatement, elseStatement } = node;
      return this.expressions.condition(
        node.expression,
        () => this.statement(thenStatement, scope, rest),
        () => (elseStatement ? this.statement(elseStatement, scope, rest) : rest()),
      );
    }
    if (!ts.isReturnStatement(node)) refuse(node, "this statement is not in the subset");
    const exit = (term: string): string =>
      `Option.some ${scope.loops.reduce((inner) => `(JS.Flow.exit ${inner})`, `(this, ${term})`)}`;
    if (!node.expression) return exit("()");
    if (!isArray(this.source.kindOf(node.expression))) return this.expressions.value(node.expression, exit);
    const array = this.expressions.path(node.expression);
    return scope.variables.includes(array)
      ? exit(array)
      : refuse(node, "a function returns only its own array");
  }

  private declaration(
    list: ts.VariableDeclarationList,
    scope: Scope,
    rest: (scope: Scope) => string,
  ): string {
    const { expressions } = this;
    const { declaration, name, value, isConstant } = declared(list, scope);
    const names = [...scope.names, name];
    const kind = this.source.kindOf(declaration);
    if (isArray(kind) && isConstant && ts.isPropertyAccessExpression(value)) {
      expressions.aliases.set(declaration, this.ownField(value));
      return rest({ ...scope, names });
    }
    const variables = isConstant && isScalar(kind) ? scope.variables : [...scope.variables, name];
    const next = (term: string): string => `let ${name} := ${term}\n${rest({ ...scope, names, variables })}`;
    if (!isArray(kind)) return expressions.value(value, next);
    return isConstant
      ? expressions.newArray(value, next)
      : refuse(list, "an array's name must be a constant");
  }

  /** Only `for (let at = start; at < end; at += step)`, where nothing changes `at` or `end`. So each loop ends. */
  private loop(node: ts.ForStatement, scope: Scope, rest: () => string): string {
    const { initializer, condition, incrementor } = node;
    if (!initializer || !ts.isVariableDeclarationList(initializer) || !condition || !incrementor)
      refuse(node, "a loop must count");
    const { declaration, name, value } = declared(initializer, scope);
    const counter = declaration.name.getText();
    const step =
      incrementor.getText() === `${counter}++` ? "1" : incrementor.getText().replace(`${counter} += `, "");
    if (!/^[1-9]$/.test(step) || step === incrementor.getText()) refuse(incrementor, "a loop must count up");
    if (
      !ts.isBinaryExpression(condition) ||
      condition.left.getText() !== counter ||
      condition.operatorToken.getText() !== "<"
    )
      refuse(condition, "a loop must count up to a bound");
    const state = `(${["this", ...scope.variables].join(", ")})`;
    const inner = { ...scope, names: [...scope.names, name], loops: [...scope.loops, state] };
    return this.expressions.number(value, (start) =>
      this.expressions.number(this.fixed(condition.right, scope, name), (end) => {
        const body = this.statement(node.statement, inner, () => nextRound(inner));
        return `JS.loop ${start} ${end} ${step} ${state} (fun ${name} ${state} => ${indented(body)}) fun ${state} =>\n${rest()}`;
      }),
    );
  }

  /** A constant, a parameter, or the length of a parameter. */
  private fixed(node: ts.Expression, scope: Scope, counter: string): ts.Expression {
    if (this.source.constant(node) !== undefined) return node;
    const name = this.expressions.path(ts.isPropertyAccessExpression(node) ? node.expression : node);
    const isFixed = name !== counter && scope.names.includes(name) && !scope.variables.includes(name);
    return isFixed ? node : refuse(node, "a loop's bound must not be able to change");
  }

  private effect(node: ts.Expression, scope: Scope, rest: () => string): string {
    const { expressions, source } = this;
    if (ts.isCallExpression(node)) {
      const { expression: target, arguments: given } = node;
      if (!ts.isPropertyAccessExpression(target) || !isArray(source.kindOf(target.expression)))
        return expressions.call(node, rest);
      if (
        target.name.text !== "set" ||
        given.length !== 1 ||
        source.kindOf(target.expression) !== "Int32Array"
      )
        refuse(node, "this is not in the subset");
      const copy = `JS.copyInto ${expressions.path(target.expression)} ${expressions.path(given[0])}`;
      return expressions.bind(copy, (array) => this.assign(target.expression, array, scope, rest));
    }
    if (ts.isPostfixUnaryExpression(node)) {
      const operator = node.operator === ts.SyntaxKind.PlusPlusToken ? "+" : "-";
      return this.store(node.operand, scope, rest, (next) =>
        expressions.number(node.operand, (old) => expressions.operate(node, operator, old, numeral(1), next)),
      );
    }
    const operator = ts.isBinaryExpression(node) ? node.operatorToken.getText() : "";
    if (!ts.isBinaryExpression(node) || !/^[-+*|]?=$/.test(operator))
      refuse(node, "this is no assignment or call");
    const { left, right } = node;
    if (ts.isElementAccessExpression(left)) expressions.withoutMethods(right);
    if (isArray(source.kindOf(left))) {
      this.replacesArrays = true;
      this.ownField(left);
      return expressions.newArray(right, (array) => this.assign(left, array, scope, rest));
    }
    return this.store(left, scope, rest, (next) =>
      operator === "="
        ? expressions.value(right, next)
        : expressions.number(left, (old) =>
            expressions.number(right, (change) => expressions.operate(node, operator[0], old, change, next)),
          ),
    );
  }

  /** An index has no effects, so it does no harm that `+=` evaluates it twice here. */
  private store(
    target: ts.Expression,
    scope: Scope,
    rest: () => string,
    value: (next: Rest) => string,
  ): string {
    if (!ts.isElementAccessExpression(target)) return value((term) => this.assign(target, term, scope, rest));
    const write = this.source.kindOf(target.expression) === "Uint8Array" ? "JS.writeByte" : "JS.write";
    return this.expressions.element(target, (array, index) =>
      value((term) =>
        this.expressions.bind(`${write} ${array} ${index} ${term}`, (written) =>
          this.assign(target.expression, written, scope, rest),
        ),
      ),
    );
  }

  private assign(target: ts.Expression, term: string, scope: Scope, rest: () => string): string {
    const name = this.expressions.path(target);
    if (scope.variables.includes(name)) return `let ${name} := ${term}\n${rest()}`;
    return `let this := { this with ${this.ownField(target).slice("this.".length)} := ${term} }\n${rest()}`;
  }

  private ownField(node: ts.Expression): string {
    const path = this.expressions.path(node);
    return /^this\.[^.]+$/.test(path)
      ? path
      : refuse(node, "only a variable or a field of `this` may change");
  }
}

const nextRound = ({ loops }: Scope): string => `Option.some (JS.Flow.next ${loops.at(-1)})`;

function declared(list: ts.VariableDeclarationList, scope: Scope) {
  const [declaration] = list.declarations;
  const keyword = list.getFirstToken()?.getText();
  if (list.declarations.length > 1 || !declaration.initializer || (keyword !== "const" && keyword !== "let"))
    refuse(list, "`const` or `let` must give one name a value");
  const name = leanName(declaration);
  if (scope.names.includes(name)) refuse(declaration, "this hides another name");
  return { declaration, name, value: declaration.initializer, isConstant: keyword === "const" };
}
