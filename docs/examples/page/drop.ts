// Takes files that are dropped anywhere on the page, which the browser would otherwise open in its place.

import type { Source } from "./source.js";

const PROOF_NAME = /\.(drat|drup|lrat)$/i;

export function acceptDrops(formula: Source, proof: Source, isBusy: () => boolean): void {
  const boxAt = ({ target }: DragEvent): Source | undefined =>
    [formula, proof].find(({ box }) => box.contains(target as Node));
  const highlight = (source?: Source): void => {
    for (const { box } of [formula, proof]) box.classList.toggle("dragged-over", box === source?.box);
  };

  addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    if (isBusy()) event.dataTransfer.dropEffect = "none";
    else highlight(boxAt(event));
  });
  addEventListener("dragleave", () => highlight());
  addEventListener("drop", (event) => {
    const files = [...(event.dataTransfer?.files ?? [])];
    if (files.length === 0) return;
    event.preventDefault();
    highlight();
    if (isBusy()) return;
    const aimedAt = files.length === 1 ? boxAt(event) : undefined;
    for (const file of files) (aimedAt ?? (PROOF_NAME.test(file.name) ? proof : formula)).set(file);
  });
}
