import { range } from "./random.js";

/** The Tseitin encoding of a circuit. A wire is a literal; a word is wires, lowest bit first. */
export class Circuit {
  readonly clauses: number[][] = [];
  private variables = 0;

  wire(): number {
    return ++this.variables;
  }

  word(bits: number): number[] {
    return range(bits).map(() => this.wire());
  }

  and(a: number, b: number): number {
    return this.all([a, b]);
  }

  or(a: number, b: number): number {
    return -this.and(-a, -b);
  }

  xor(a: number, b: number): number {
    const out = this.wire();
    this.clauses.push([-out, a, b], [-out, -a, -b], [out, -a, b], [out, a, -b]);
    return out;
  }

  all(wires: number[]): number {
    const out = this.wire();
    this.clauses.push(...wires.map((wire) => [-out, wire]), [out, ...wires.map((wire) => -wire)]);
    return out;
  }

  ite(condition: number, ifTrue: number, ifFalse: number): number {
    const out = this.wire();
    this.clauses.push([-out, -condition, ifTrue], [out, -condition, -ifTrue]);
    this.clauses.push([-out, condition, ifFalse], [out, condition, -ifFalse]);
    return out;
  }

  /** Long multiplication, one ripple-carry row for each bit of `b`. */
  multiply(a: number[], b: number[]): number[] {
    const zero = this.wire();
    this.clauses.push([-zero]);
    const product = range(a.length + b.length).map(() => zero);
    for (const row of b.keys()) {
      let carry = zero;
      for (const column of a.keys()) {
        const sum = product[row + column];
        const term = this.and(a[column], b[row]);
        const halfSum = this.xor(sum, term);
        product[row + column] = this.xor(halfSum, carry);
        carry = this.or(this.and(sum, term), this.and(halfSum, carry));
      }
      product[row + a.length] = carry;
    }
    return product;
  }
}
