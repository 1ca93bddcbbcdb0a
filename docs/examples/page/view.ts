// Fills the answer's card. Messages quote the user's input, so everything is set as text.

import type { Statistics } from "qedsat";
import { find } from "./dom.js";
import type { Answer, Progress } from "./messages.js";
import { counted, grouped, sized } from "./words.js";

const REMOVALS = ["minimizedLiterals", "shrunkLiterals", "vivifiedLiterals"] as const;

const link = find<HTMLAnchorElement>("#download");

/** Leaves nothing of an earlier job. */
export function showOnly(tone: Answer["tone"], title: string, detail: string): void {
  find("#warnings").replaceChildren();
  find("#removed").hidden = true;
  showAnswer({ kind: "answer", tone, title, detail });
}

export function showProgress({ activity, share, statistics }: Progress): void {
  find("#progress").hidden = false;
  find("#activity").textContent = activity;
  const bar = find<HTMLProgressElement>("progress");
  if (share === undefined) bar.removeAttribute("value");
  else bar.value = share;
  if (statistics) showRemovals(statistics);
}

export function showWarning(text: string): void {
  find("#warnings").appendChild(document.createElement("li")).textContent = text;
}

export function showAnswer({ tone, title, detail, statistics, model = "", download }: Answer): void {
  find("#answer").dataset.tone = tone;
  find("#title").textContent = title;
  find("#detail").textContent = detail;
  find("#progress").hidden = true;
  find("#model").textContent = model;
  find("#model").hidden = model === "";
  if (statistics) showRemovals(statistics);

  URL.revokeObjectURL(link.href);
  link.hidden = !download;
  if (!download) return;
  link.href = URL.createObjectURL(download.file);
  link.download = download.file.name;
  link.textContent = `Download ${download.what} (${sized(download.file.size)})`;
}

function showRemovals(statistics: Statistics): void {
  const deduced = statistics.deducedLiterals;
  find("#removed").hidden = deduced === 0;
  find("caption").textContent = `Removed from the ${counted(deduced, "literal")} deduced at conflicts`;
  for (const name of REMOVALS) {
    const row = find<HTMLTableRowElement>(`#${name}`);
    const share = `${((100 * statistics[name]) / deduced).toFixed(1)}%`;
    row.cells[1].textContent = grouped(statistics[name]);
    row.cells[2].textContent = share;
    row.style.setProperty("--share", share);
  }
}
