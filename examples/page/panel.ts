// Shows a job's progress and then its result. Messages quote the user's input, so everything is set as text.

import { find, setText } from "./dom.js";
import { showProducts, showProofSize, showRatOffer, showRemovals } from "./findings.js";
import type { Progress, Result } from "./messages.js";

export class Panel {
  /** Shown when the formula was refused and relaxed reading would take it. */
  readonly relax: HTMLButtonElement;

  constructor(private readonly root: HTMLElement) {
    root.prepend(find<HTMLTemplateElement>("#panel").content.cloneNode(true));
    this.relax = find(".relax", root);
  }

  show(result: Result | undefined): void {
    const { root } = this;
    root.hidden = !result;
    root.dataset.tone = result?.tone;
    find("h2", root).textContent = result?.title ?? "";
    find(".detail", root).textContent = result?.detail ?? "";
    find(".progress", root).hidden = true;
    this.relax.hidden = !result?.isReadableIfRelaxed;
    this.showTime(result?.time ?? "");
    this.showWarnings(result?.warnings ?? []);
  }

  showStart(title: string): void {
    this.show({ kind: "result", tone: "idle", title, detail: "" });
    this.showProgress({ kind: "progress", activity: "Reading the formula" });
    this.scrollIntoView();
  }

  showProgress({ activity, share }: Progress): void {
    find(".progress", this.root).hidden = false;
    find(".activity", this.root).textContent = activity;
    const bar = find<HTMLProgressElement>("progress", this.root);
    if (share === undefined) bar.removeAttribute("value");
    else bar.value = share;
  }

  showTime(time: string): void {
    setText(find(".time", this.root), time);
  }

  showWarnings(warnings: readonly string[]): void {
    const items = warnings.map((textContent) => Object.assign(document.createElement("li"), { textContent }));
    find(".warnings", this.root).replaceChildren(...items);
  }

  /** On a narrow screen the panels are below the controls. */
  scrollIntoView(): void {
    find(".summary", this.root).scrollIntoView({ block: "nearest" });
  }
}

/** Solve's panel also shows what the search has made and counted. */
export class AnswerPanel extends Panel {
  override show(result: Result | undefined): void {
    super.show(result);
    showProofSize(undefined);
    showRatOffer(undefined);
    showProducts(result);
    showRemovals(result?.statistics);
  }

  override showProgress(progress: Progress): void {
    super.showProgress(progress);
    showProofSize(progress.proofBytes);
    showRatOffer(progress.statistics);
    showRemovals(progress.statistics);
  }
}
