// Reads the variables that a formula's models are projected on. Model counters and samplers take them
// from comments: "c ind 1 2 0", or "c p show 1 2 0" as in the model counting competition. Several lines add up.

import { IntList } from "../../../base/int-list.js";
import { strayWord } from "../../../base/wording/stray-word.js";
import { Complaints } from "./complaints.js";
import { MAX_PROJECTED } from "./limits.js";
import { integerOf, WordReader } from "./word-reader.js";

export class ProjectionReader extends WordReader {
  protected override readonly hasLetterComments = false;
  private readonly complaints: Complaints;
  private readonly variables = new IntList();
  private hasList = false;
  private expecting: "comment" | "keyword" | "show" | "list" | "variables" | "line end" = "comment";
  private highest = 0;
  private highestAt = "";

  constructor(name: string) {
    super();
    this.complaints = new Complaints({ name }, this);
  }

  protected override isInsideList(): boolean {
    return false;
  }

  protected override takeWord(word: string): void {
    const { expecting } = this;
    this.expecting = "comment";
    if (expecting === "comment" && (word === "c" || word === "C")) this.expecting = "keyword";
    else if (expecting === "keyword" && word === "p") this.expecting = "show";
    else if (expecting === "keyword" && word === "ind") this.expecting = "list";
    else if (expecting === "show" && word === "show") this.expecting = "variables";
    else if (expecting === "line end" && integerOf(word))
      this.complaints.refuse("the list of variables goes on after its 0");
    // A sentence may open with "ind" too.
    else if (expecting === "variables" || (expecting === "list" && /\d/.test(word))) this.takeVariable(word);
    if (this.expecting === "comment") this.skipRestOfLine();
  }

  protected override endLine(): void {
    if (this.expecting === "variables")
      this.complaints.refuse("the list of variables to project on lacks its 0");
    this.expecting = "comment";
  }

  /** The variables, ascending, or undefined if the file has no such line. `count` is how many the formula has. */
  finish(count: number): Int32Array | undefined {
    this.endText();
    if (this.highest > count)
      this.complaints.refuse(`the formula has no variable ${this.highest} to project on`, this.highestAt);
    if (!this.hasList) return undefined;
    const sorted = this.variables.view().sort();
    return sorted.filter((variable, at) => variable !== sorted[at - 1]);
  }

  private takeVariable(word: string): void {
    const variable = integerOf(word);
    if (variable === undefined || variable < 0)
      this.complaints.refuse(`expected a variable to project on but found ${strayWord(word)}`);
    this.hasList = true;
    this.expecting = variable === 0 ? "line end" : "variables";
    if (variable === 0) return;
    if (this.variables.size === MAX_PROJECTED)
      this.complaints.refuse(`the variables to project on are past the limit of ${MAX_PROJECTED}`);
    this.variables.push(variable);
    if (variable <= this.highest) return;
    this.highest = variable;
    this.highestAt = this.complaints.place();
  }
}
