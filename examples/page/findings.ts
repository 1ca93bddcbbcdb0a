// Shows what a search has made and counted: its model or proof, and its statistics.

import type { Statistics } from "qedsat";
import { find, setText } from "./dom.js";
import type { Result } from "./messages.js";
import { counted, grouped, sized } from "./words.js";

const REMOVALS = ["minimizedLiterals", "shrunkLiterals", "vivifiedLiterals"] as const;

const link = find<HTMLAnchorElement>("#download");
const copy = find("#copy");

export function showProofSize(bytes: number | undefined): void {
  find("#growing").hidden = bytes === undefined;
  find("#growing span").textContent = `${sized(bytes ?? 0)} of proof so far`;
}

/** Offers RAT steps once the search has found a refutation that it cannot prove without them. */
export function showRatOffer(statistics: Statistics | undefined): void {
  find("#needs-rat").hidden = !statistics?.withheldRefutations;
}

export function showProducts({ model, proof }: Partial<Result> = {}): void {
  setText(find("#model"), model?.shown.join(" ") ?? "");
  setText(
    find("#model-part"),
    model && model.shown.length < model.size
      ? `The first ${grouped(model.shown.length)} of ${grouped(model.size)} literals. Copy or download the model for all.`
      : "",
  );
  setText(copy, model ? "Copy the model" : "");
  copy.onclick = () => model && copyText(model.file);
  find("#check-made").hidden = !proof;

  const file = model?.file ?? proof;
  URL.revokeObjectURL(link.href);
  find("#products").hidden = !file;
  if (!file) return;
  link.href = URL.createObjectURL(file);
  link.download = file.name;
  link.textContent = `Download the ${model ? "model" : "proof"} (${sized(file.size)})`;
}

export function showRemovals(statistics: Statistics | undefined): void {
  find("#removed").hidden = !statistics?.deducedLiterals;
  if (!statistics) return;
  const deduced = statistics.deducedLiterals;
  find("caption").textContent = `Removed from the ${counted(deduced, "literal")} deduced at conflicts`;
  for (const name of REMOVALS) {
    const row = find<HTMLTableRowElement>(`#${name}`);
    const share = `${((100 * statistics[name]) / deduced).toFixed(1)}%`;
    row.cells[1].textContent = grouped(statistics[name]);
    row.cells[2].textContent = share;
    row.style.setProperty("--share", share);
  }
}

async function copyText(file: File): Promise<void> {
  try {
    await navigator.clipboard.writeText(await file.text());
    copy.textContent = "Copied";
  } catch {
    copy.textContent = "The browser refused to copy";
  }
}
