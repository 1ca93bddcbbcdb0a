// A box that takes text or a file. A file is only named here and never read, so its size costs nothing.

import { find } from "./dom.js";
import { sized } from "./words.js";

/** A text area takes seconds to lay out much more, so a longer paste is held like a file. */
const MAX_PASTED_CHARACTERS = 200_000;

export class Source {
  private readonly text: HTMLTextAreaElement;
  private file: File | undefined;

  constructor(
    readonly box: HTMLElement,
    private readonly onChange: () => void,
  ) {
    this.text = find("textarea", box);
    this.text.addEventListener("input", onChange);
    this.text.addEventListener("paste", (event) => this.paste(event));
    const picker = find<HTMLInputElement>("input", box);
    find(".choose", box).addEventListener("click", () => picker.click());
    picker.addEventListener("change", () => {
      if (picker.files?.length) this.set(picker.files[0]);
      // Or else the same file could not be chosen twice.
      picker.value = "";
    });
    find(".remove", box).addEventListener("click", () => {
      this.set("");
      this.focus();
    });
  }

  /** Undefined while the box is blank. */
  get content(): Blob | undefined {
    return this.file ?? (this.text.value.trim() === "" ? undefined : new Blob([this.text.value]));
  }

  set(content: string | File): void {
    const isText = typeof content === "string";
    this.file = isText ? undefined : content;
    this.text.value = isText ? content : "";
    this.text.hidden = !isText;
    find(".file", this.box).hidden = isText;
    find(".file span", this.box).textContent = isText ? "" : `${content.name} (${sized(content.size)})`;
    this.onChange();
  }

  focus(): void {
    (this.file ? find(".remove", this.box) : this.text).focus();
  }

  private paste(event: ClipboardEvent): void {
    const pasted = event.clipboardData?.getData("text") ?? "";
    if (pasted.length <= MAX_PASTED_CHARACTERS) return;
    event.preventDefault();
    const { value, selectionStart, selectionEnd } = this.text;
    this.set(new File([value.slice(0, selectionStart), pasted, value.slice(selectionEnd)], "pasted text"));
    this.focus();
  }
}
