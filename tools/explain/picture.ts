// Draws the implication graph by levels, with what shrinking made of each literal. Graphviz lays
// it out. Only numbers from the trail get into the picture.

import { LimitError } from "../../base/errors.js";
import { showClause } from "../../spec/claims.js";
import type { Clause } from "../../spec/trail.js";
import { Trail } from "../../spec/trail.js";
import type { TrailCase } from "../trail-case.js";
import { premiseOf } from "../trail-case.js";
import { Redundancy } from "./redundancy.js";
import type { Explanation } from "./stages.js";

/** Beyond this, the layout takes long and nobody could read it. */
const MAX_NODES = 500;
const MAX_EDGES = 2000;
const MAX_CAPTION_LITERALS = 12;

const FILLS = {
  kept: "#a6cee3",
  UIP: "#8fd19e",
  removed: "#ffe08a",
  poison: "#f4a6a6",
  removable: "#fff6d9",
  "wrongly dropped": "#ff7a7a",
};
const ESCAPE_STYLE = 'color="#d00000", penwidth=2.5';
type Role = keyof typeof FILLS;

export async function drawSvg(trailCase: TrailCase, explanation: Explanation): Promise<string> {
  const dot = toDot(trailCase, explanation);
  const { instance } = await import("@viz-js/viz");
  return (await instance()).renderString(dot, { format: "svg" });
}

function rolesIn(trail: Trail, { deduced, shrink }: Explanation): (literal: number) => Role | undefined {
  const [before, after] = [deduced, shrink].map((clause) => new Redundancy(trail, clause));
  const poisons = after.poisons();
  const removable = trail.ancestors(deduced, (literal) => !after.has(literal) && trail.level(literal) > 0);
  const top = trail.highestLevel(shrink);
  return (literal) => {
    const level = trail.level(literal);
    const isUip = after.slice(level).length === 1 && (level === top || before.slice(level).length > 1);
    if (after.has(literal)) return isUip ? "UIP" : "kept";
    if (before.has(literal)) return "removed";
    if (poisons.has(literal)) return "poison";
    return removable.has(literal) ? "removable" : undefined;
  };
}

/** The whole trail if it fits, and otherwise what led to the conflict; each literal as a clause would hold it. */
function literalsToDraw(trail: Trail, premise: Clause): Clause {
  if (trail.entries.length <= MAX_NODES) return trail.entries.map(({ literal }) => -literal);
  const causes = trail.ancestors(premise);
  if (causes.size <= MAX_NODES) return trail.sorted(causes);
  throw new LimitError(`the picture would have ${causes.size} literals, and the limit is ${MAX_NODES}`);
}

function toDot(trailCase: TrailCase, explanation: Explanation): string {
  const trail = new Trail(trailCase.trail);
  const premise = [...new Set(premiseOf(trailCase))];
  const literals = literalsToDraw(trail, premise);
  const roleOf = rolesIn(trail, explanation);
  const unsound = explanation.learned?.sound === false ? explanation.learned : undefined;
  const flipped = new Set(unsound?.counterexample.filter((literal) => trail.isFalse(literal)));
  const nextOnPath = new Map(unsound?.path.map((literal, index, path) => [literal, path[index + 1]]));

  const node = (literal: number): string => {
    const role = literal === unsound?.dropped ? "wrongly dropped" : roleOf(literal);
    const notes = [...(role ? [role] : []), ...(flipped.has(literal) ? ["flipped"] : [])];
    const label = `<b>${-literal}</b>${notes.map((note) => `<br/><font point-size="9">${note}</font>`).join("")}`;
    const outline = nextOnPath.has(literal) ? `, ${ESCAPE_STYLE}` : "";
    const shape = trail.isDecision(literal) ? "box" : "ellipse";
    return `"${literal}" [label=<${label}>, shape=${shape}, fillcolor="${role ? FILLS[role] : "white"}"${outline}]`;
  };
  const levels = trail.levelsOf(literals).map(
    (level) => `subgraph cluster_${level} {
      label="level ${level}"; labeljust=l; labelloc=t; style="rounded,filled"; color="#cccccc"; fillcolor="#f7f7f7"
      ${trail.slice(literals, level).map(node).join("\n")}
    }`,
  );
  const edges = literals.flatMap((literal) =>
    [...new Set(trail.antecedents(literal))].map(
      (other) => `"${other}" -> "${literal}"${nextOnPath.get(literal) === other ? ` [${ESCAPE_STYLE}]` : ""}`,
    ),
  );
  if (edges.length > MAX_EDGES)
    throw new LimitError(`the picture would have ${edges.length} arrows, and the limit is ${MAX_EDGES}`);
  const brief = (clause: Clause): string =>
    clause.length > MAX_CAPTION_LITERALS ? `${clause.length} literals` : showClause(clause);
  const caption = [
    `deduced: ${brief(explanation.deduced)}`,
    `shrunk: ${brief(explanation.shrink)}`,
    "Nodes are true literals, which the clauses hold negated. Boxes are decisions.",
    ...(unsound
      ? [
          `learned: ${brief(trailCase.learned ?? [])}, which is unsound`,
          "The red path escapes it. The trail with the flipped nodes negated is a counterexample.",
        ]
      : []),
  ];
  return `digraph "implication graph" {
    rankdir=LR; nodesep=0.2; ranksep=0.4; pad=0.2; fontname="Helvetica"; fontsize=11; labeljust=l
    label="\\l${caption.join("\\l")}\\l"
    node [style=filled, fontname="Helvetica", fontsize=12, color="#444444"]
    edge [color="#666666", arrowsize=0.7]
    ${levels.join("\n")}
    ${edges.join("\n")}
    end [label="${trailCase.conflict ? "conflict" : "clause"}", shape=octagon, fillcolor="#444444", fontcolor=white]
    ${premise.map((literal) => `"${literal}" -> end [style=dashed]`).join("\n")}
  }`;
}
