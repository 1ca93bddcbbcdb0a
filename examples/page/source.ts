// A box that takes text or a file. A file is only named here and never read, so its size costs nothing.

import { find, setText } from "./dom.js";
import type { Place, Role } from "./messages.js";
import { sized } from "./words.js";

/** A text area takes seconds to lay out much more, so a longer paste is held like a file. */
const MAX_PASTED_CHARACTERS = 200_000;

export type Content = string | File;

export const isBlank = (content: Content): boolean => typeof content === "string" && content.trim() === "";

/** Undefined for a blank box. */
export function fileOf(content: Content): File | undefined {
  if (isBlank(content)) return undefined;
  return typeof content === "string" ? new File([content], "the text in the box") : content;
}

export class Source {
  readonly box: HTMLElement;
  private readonly text: HTMLTextAreaElement;

  constructor(
    readonly role: Role,
    onType: (role: Role, text: string) => void,
    private readonly onReplace: (contents: Partial<Record<Role, Content>>) => void,
    onChoose: (files: File[], target: Source) => Promise<void>,
  ) {
    this.box = find(`#${role}`);
    this.text = find("textarea", this.box);
    this.text.addEventListener("input", () => onType(role, this.text.value));
    this.text.addEventListener("paste", (event) => this.paste(event));
    const picker = find<HTMLInputElement>("input", this.box);
    find(".choose", this.box).addEventListener("click", () => picker.click());
    picker.addEventListener("change", async () => {
      const files = [...(picker.files ?? [])];
      // Or else the same file could not be chosen twice.
      picker.value = "";
      if (files.length === 0) return;
      await onChoose(files, this);
      this.focus();
    });
    find(".remove", this.box).addEventListener("click", () => this.replace(""));
  }

  get typed(): string {
    return this.text.value;
  }

  show(content: Content, fault: string): void {
    const isText = typeof content === "string";
    const text = isText ? content : "";
    // Setting the value would clear the browser's own record of the typing.
    if (this.text.value !== text) this.text.value = text;
    this.text.hidden = !isText;
    find(".file", this.box).hidden = isText;
    find(".file span", this.box).textContent = isText ? "" : `${content.name} (${sized(content.size)})`;
    setText(find(".fault", this.box), fault);
  }

  /** Takes the focus, with the caret at the place if the box holds text. */
  pointAt({ line, column = 1 }: Place): void {
    const { text } = this;
    if (text.hidden) find(".choose", this.box).focus();
    else if (line === undefined) text.focus();
    else {
      const caret = offsetOf(text.value, line, column);
      text.setSelectionRange(caret, caret);
      text.focus();
      text.scrollTop = line * Number.parseFloat(getComputedStyle(text).lineHeight) - text.clientHeight / 2;
    }
    this.box.scrollIntoView({ block: "nearest" });
  }

  private replace(content: Content): void {
    this.onReplace({ [this.role]: content });
    this.focus();
  }

  private focus(): void {
    (this.text.hidden ? find(".remove", this.box) : this.text).focus();
  }

  private paste(event: ClipboardEvent): void {
    const pasted = event.clipboardData?.getData("text") ?? "";
    if (pasted.length <= MAX_PASTED_CHARACTERS) return;
    event.preventDefault();
    const { value, selectionStart, selectionEnd } = this.text;
    this.replace(
      new File([value.slice(0, selectionStart), pasted, value.slice(selectionEnd)], "pasted text"),
    );
  }
}

/** Only ASCII can stand before the first fault of a line, so its column in bytes is one in characters too. */
function offsetOf(text: string, line: number, column: number): number {
  const linesBefore = text.split("\n", line - 1);
  return linesBefore.reduce((offset, { length }) => offset + length + 1, column - 1);
}
