// Takes files that are dropped anywhere on the page, which the browser would otherwise open in its place.

import type { Source } from "./source.js";

/** `onDrop` gets the box under the pointer, if there is one. It is also called while the page is busy. */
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
    if (!isBusy()) highlight(sourceAt(event));
  });
  addEventListener("dragleave", () => highlight());
  addEventListener("drop", (event) => {
    const files = [...(event.dataTransfer?.files ?? [])];
    if (files.length === 0) return;
    event.preventDefault();
    highlight();
    onDrop(files, sourceAt(event));
  });
}
