// Counts the verdicts on a log, and keeps nothing else. It runs none of qedsat's own methods, and so is quick.

import { counted } from "../../base/shown.js";
import { showClause } from "../../spec/claims.js";
import { STRENGTHENED } from "../../spec/trail.js";
import type { TrailCase } from "../trail-case.js";
import { describeUnsound, judgeLearned, NOT_CONFLICTING } from "./judgement.js";
import type { Logged } from "./trail-file.js";
import { describeSoundness, judgeVivification } from "./vivification.js";

export interface Failure {
  readonly place: string;
  readonly lines: readonly string[];
  /** As `--json` prints it for one case. */
  readonly verdict: object;
  readonly reduced?: TrailCase;
}

export class Summary {
  readonly counts = {
    trails: 0,
    vivifications: 0,
    sound: 0,
    unsound: 0,
    undecided: 0,
    notRup: 0,
    notConflicting: 0,
    incomplete: 0,
    withoutLearned: 0,
    invalid: 0,
    strengthened: 0,
  };

  /** Returns what there is to say of a clause that fails. */
  add(logged: Logged): Failure | undefined {
    const { counts } = this;
    const { place } = logged;
    if (logged.kind === "invalid") {
      counts.invalid++;
      if (logged.message.endsWith(STRENGTHENED)) counts.strengthened++;
      return undefined;
    }
    if (logged.kind === "unfinished") {
      counts[logged.of === "trail" ? "trails" : "vivifications"]++;
      counts.withoutLearned++;
      return undefined;
    }
    if (logged.kind === "vivification") {
      const verdict = judgeVivification(logged.given);
      const { clause, vivified } = logged.given;
      counts.vivifications++;
      counts[verdict.sound === null ? "undecided" : verdict.sound ? "sound" : "unsound"]++;
      if (verdict.sound && verdict.luoRemovesMore) counts.incomplete++;
      if (verdict.rup) return undefined;
      // An unsatisfiable formula entails every clause, so there this is all that shows of a fault.
      if (verdict.sound) counts.notRup++;
      return {
        place,
        verdict,
        lines: [`vivified ${showClause(clause)} to ${showClause(vivified)}`, ...describeSoundness(verdict)],
      };
    }
    const { given, trail } = logged;
    counts.trails++;
    if (!given.learned) {
      counts.withoutLearned++;
      return undefined;
    }
    const verdict = judgeLearned(trail, given, given.learned);
    counts[verdict.sound ? "sound" : "unsound"]++;
    if (!verdict.conflicting) counts.notConflicting++;
    if (verdict.redundant.length > 0) counts.incomplete++;
    if (verdict.sound && verdict.conflicting) return undefined;
    const learned = `learned ${showClause(given.learned)}`;
    if (verdict.sound) return { place, verdict, lines: [learned, NOT_CONFLICTING] };
    return { place, verdict, lines: [learned, ...describeUnsound(trail, verdict)], reduced: verdict.reduced };
  }

  get isClean(): boolean {
    const { unsound, undecided, notRup, notConflicting, invalid } = this.counts;
    return unsound + undecided + notRup + notConflicting + invalid === 0;
  }

  /** The counts that are not 0, but always those of trails and of unsound clauses. */
  describe(): string {
    const { counts } = this;
    const some = (count: number, text: string): string[] => (count > 0 ? [`${count} ${text}`] : []);
    const read = [
      counted(counts.trails, "trail"),
      ...(counts.vivifications > 0 ? [counted(counts.vivifications, "vivification")] : []),
    ];
    const verdicts = [
      `${counts.sound} sound`,
      `${counts.unsound} unsound`,
      ...some(counts.undecided, "undecided"),
      ...some(counts.notRup, "not by unit propagation"),
      ...some(counts.notConflicting, "not conflicting"),
      ...some(counts.incomplete, "incomplete"),
      ...some(counts.withoutLearned, "without a learned clause"),
    ];
    const causes =
      counts.strengthened > 0 ? `, ${counts.strengthened} of them by on-the-fly strengthening` : "";
    return [
      `${read.join(" and ")}: ${verdicts.join(", ")}`,
      ...some(counts.invalid, `more invalid${causes}`),
    ].join("; ");
  }
}
