// Takes files that are dropped anywhere on the page, which the browser would otherwise open in its place.

import type { Source } from "./source.js";

/** `onDrop` gets the box under the pointer, if there is one. */
export function acceptDrops(
  sources: Source[],
  isBusy: () => boolean,
  onDrop: (files: File[], target: Source | undefined) => void,
): void {
  const sourceAt = ({ target }: DragEvent): Source | undefined =>
    sources.find(({ box }) => box.contains(target as Node));
  const highlight = (source?: Source): void => {
    for (const { box } of sources) box.classList.toggle("dragged-over", box === source?.box);
  };

  addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    if (isBusy()) event.dataTransfer.dropEffect = "none";
    else highlight(sourceAt(event));
  });
  addEventListener("dragleave", () => highlight());
  addEventListener("drop", (event) => {
    const files = [...(event.dataTransfer?.files ?? [])];
    if (files.length === 0) return;
    event.preventDefault();
    highlight();
    if (!isBusy()) onDrop(files, sourceAt(event));
  });
}
