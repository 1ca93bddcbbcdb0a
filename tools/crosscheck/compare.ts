// Has our checker and then each outside one judge a proof. A checker gets the proof's own steps
// if it can take them, and otherwise the trimmed proof that our check made of them.

import { join } from "node:path";
import type { ProofVerdict } from "../../app/check/verdict.js";
import { checkProofAt } from "../../app/node/check-file.js";
import { Deadline, TIME_LIMIT } from "../../base/deadline.js";
import { isAbort } from "../../base/task.js";
import type { SealedFormula } from "../../checker/kernel/index.js";
import { type Extracts, wholeDimacs } from "../../checker/trim/extracts.js";
import { InputClauses } from "../../checker/trim/input-clauses.js";
import { inputName } from "../../io/node/input.js";
import { examine } from "../../io/node/output-path.js";
import { writeChunks } from "../../io/node/outputs.js";
import type { FormatName, ProofFormat } from "../../proof/formats.js";
import { canHold, hasWitnesses, isSr } from "../../proof/formats.js";
import type { ProofCopy } from "./copies.js";
import { copyBytes, copyProof } from "./copies.js";
import type { ToolName, ToolVerdict } from "./tools.js";
import { runTool, TOOL_NAMES, TOOLS } from "./tools.js";

export interface Row {
  readonly checker: ToolName | "qedsat";
  readonly verdict: ToolVerdict["verdict"] | "missing" | "unsupported" | "not run";
  readonly seconds?: number;
  /** Whether it got the proof's own steps, or the trimmed proof in its format. */
  readonly proof?: "as given" | "converted";
  /** Present only if both this checker and ours gave a verdict. */
  readonly agrees?: boolean;
  readonly detail?: string;
}

export interface CompareSettings {
  /** The path of each checker that was found. */
  readonly programs: Partial<Record<ToolName, string>>;
  readonly format?: Partial<ProofFormat> | undefined;
  /** Seconds for each checker. */
  readonly timeLimit: number;
  readonly signal: AbortSignal;
  readonly onRow: (row: Row) => void;
}

/** Like our kernel, lrat-trim is to check every step and to pass over the deletion of an absent id. */
const FLAGS: Partial<Record<ToolName, string[]>> = { "lrat-trim": ["-S", "--relax"] };

export class Comparison {
  /** Absent after a time-out. */
  private ours: ProofVerdict | undefined;
  private given: ProofCopy | undefined;
  /** The formats that the verified proof has been converted to. */
  private readonly converted = new Set<FormatName>();

  constructor(
    private readonly formula: SealedFormula,
    private readonly folder: string,
    private readonly settings: CompareSettings,
  ) {}

  async run(proofPath: string): Promise<void> {
    const { formula, settings } = this;
    const { signal, onRow } = settings;
    // A pipe can be read only once.
    const path = proofPath !== "-" && examine(proofPath, 0)?.isFile() ? proofPath : this.file("piped");
    const damage = path === proofPath ? undefined : await copyBytes(proofPath, path, signal);

    const row = await this.runOurs(path, inputName(proofPath));
    // The checkers would agree to refuse what is only a part of the proof.
    if (damage && row.verdict === "not verified") throw damage;
    onRow(row);
    const { format, encoding, status } = this.ours ?? {};
    if (format && encoding) {
      // Clauses keep their order and their literals, so LRAT ids mean the same.
      await writeChunks(this.file("formula.cnf"), wholeDimacs(formula.copy()), signal);
      const proof = { path, format, encoding, isVerified: status === "verified" };
      this.given = await copyProof(formula, proof, this.file(`given.${format}`), signal);
    }
    // The checkers of SR are asked only about a proof that needs them.
    const isAsked = (name: ToolName): boolean =>
      !isSr({ format: TOOLS[name].reads[0] }) || (!!format && hasWitnesses({ format }));
    for (const checker of TOOL_NAMES.filter(isAsked)) onRow({ checker, ...(await this.runOutside(checker)) });
  }

  private async runOurs(path: string, name: string): Promise<Row> {
    const { format, timeLimit } = this.settings;
    const deadline = new Deadline(timeLimit, this.settings.signal);
    const start = performance.now();
    let end: number | undefined;
    const row = (verdict: Row["verdict"]): Row => {
      const seconds = ((end ?? performance.now()) - start) / 1000;
      return { checker: "qedsat", verdict, seconds, proof: "as given" };
    };
    try {
      this.ours = await checkProofAt(this.formula, path, {
        name,
        format,
        signal: deadline.signal,
        onVerified: (extracts) => {
          end = performance.now();
          return this.convert(extracts);
        },
      });
    } catch (error) {
      if (!isAbort(error, deadline.signal) || error !== TIME_LIMIT) throw error;
      return row("timeout");
    } finally {
      deadline.release();
    }
    return "refusal" in this.ours
      ? { ...row("not verified"), detail: this.ours.refusal.message }
      : row("verified");
  }

  private async convert(extracts: Extracts): Promise<void> {
    const { programs, signal } = this.settings;
    const formats = TOOL_NAMES.filter((name) => programs[name]).map((name) => TOOLS[name].reads[0]);
    for (const format of formats.filter((name) => canHold(name, extracts.proof.witnesses))) {
      await writeChunks(
        this.file(`converted.${format}`),
        extracts.steps({ format, encoding: "binary" }),
        signal,
      );
      this.converted.add(format);
    }
  }

  private async runOutside(name: ToolName): Promise<Omit<Row, "checker">> {
    const { ours, given, settings } = this;
    const { reads, lacks, source } = TOOLS[name];
    const program = settings.programs[name];
    if (program === undefined) return { verdict: "missing", detail: `not on PATH; get it from ${source}` };
    if (!ours || !given) return { verdict: "not run", detail: "qedsat did not get to read the proof" };

    const lacked = lacks.filter((trait) => given.traits.has(trait));
    // Converting mends every trait but RAT.
    const isRead = reads.some((format) => format === ours.format);
    const isConverted = !isRead || lacked.some((trait) => trait !== "RAT steps");
    if (isConverted && ours.status !== "verified") {
      const cannotTake = isRead ? lacked.join(" or ") : ours.format?.toUpperCase();
      return {
        verdict: "unsupported",
        detail: `it takes no ${cannotTake}, and a refused proof cannot be converted`,
      };
    }
    if (isConverted && !this.converted.has(reads[0]))
      return { verdict: "unsupported", detail: "it cannot take the proof's witnesses" };
    const input = {
      formulaPath: this.file("formula.cnf"),
      proofPath: isConverted ? this.file(`converted.${reads[0]}`) : given.path,
      isBinary: isConverted || given.isBinary,
      hasEmptyClause: new InputClauses(this.formula.copy()).firstEmpty() !== undefined,
      flags: FLAGS[name] ?? [],
    };
    const start = performance.now();
    const result = await runTool(name, program, input, settings.timeLimit, settings.signal);
    const run = {
      seconds: (performance.now() - start) / 1000,
      proof: isConverted ? "converted" : "as given",
    } as const;

    // Some versions of lrat-trim know RAT, so it is run before RAT is called unsupported.
    const hasRat = "ratLemmas" in ours ? ours.ratLemmas > 0 : given.traits.has("RAT steps");
    if (result.verdict === "not verified" && hasRat && lacks.includes("RAT steps"))
      return { ...run, verdict: "unsupported", detail: "it takes no RAT steps" };
    const hasVerdict = result.verdict === "verified" || result.verdict === "not verified";
    return { ...run, ...result, ...(hasVerdict && { agrees: result.verdict === ours.status }) };
  }

  private file(name: string): string {
    return join(this.folder, name);
  }
}
