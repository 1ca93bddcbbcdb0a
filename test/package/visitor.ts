// What a person does on the page, done through Chromium.

import type { Browser, Page } from "playwright-core";
import which from "which";

export const CHROMIUM = ["chromium", "chromium-browser", "google-chrome"]
  .map((name) => which.sync(name, { nothrow: true }))
  .find(Boolean);

const MAX_TABS = 20;

export async function launchChromium(): Promise<Browser> {
  const { chromium } = await import("playwright-core");
  return chromium.launch({
    executablePath: CHROMIUM,
    // Its sandbox refuses to start as root.
    chromiumSandbox: process.getuid?.() !== 0,
    // Neither the page nor the browser's own services can reach another machine.
    args: ["--disable-quic", "--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
  });
}

export class Visitor {
  /** Uncaught errors, and requests that failed. */
  readonly faults: string[] = [];

  constructor(readonly page: Page) {
    page.setDefaultTimeout(60_000);
    page.on("pageerror", (error) => this.faults.push(error.message));
    page.on("console", (message) => message.type() === "error" && this.faults.push(message.text()));
  }

  press(name: string): Promise<void> {
    return this.page.getByRole("button", { name, exact: true }).click();
  }

  /** Reaches a button with Tab, and presses Enter. */
  async pressByKeyboard(name: string): Promise<void> {
    for (let tabs = 0; (await this.focused()) !== name; tabs++) {
      if (tabs === MAX_TABS) throw new Error(`Tab does not reach ${name}`);
      await this.page.keyboard.press("Tab");
    }
    await this.page.keyboard.press("Enter");
  }

  focused(): Promise<string> {
    return this.page.evaluate(() => document.activeElement.textContent);
  }

  /** The latest result, once no job runs. */
  async answer(): Promise<string> {
    await this.idle();
    return this.page.getByRole("status").first().innerText();
  }

  /** How the latest result is coloured. */
  tone(): Promise<string> {
    return this.page.locator(".panel:visible").first().getAttribute("data-tone");
  }

  /** The text in a box, or the name of its file. */
  async contentOf(role: "formula" | "proof"): Promise<string> {
    const label = await this.page.textContent(`#${role} .file span`);
    return label ? label.replace(/ \(.*\)$/, "") : this.page.inputValue(`#${role}-text`);
  }

  /** Which box has the focus, what follows the caret on its line, and whether the box is scrolled to it. */
  caret(): Promise<{ box: string; before: string; isInView: boolean }> {
    return this.page.evaluate(() => {
      const text = document.activeElement as HTMLTextAreaElement;
      const line = text.value.slice(0, text.selectionStart).split("\n").length;
      const top = line * Number.parseFloat(getComputedStyle(text).lineHeight) - text.scrollTop;
      const [before] = text.value.slice(text.selectionStart).split("\n");
      return { box: text.id, before, isInView: top > 0 && top < text.clientHeight };
    });
  }

  async isOnScreen(selector: string): Promise<boolean> {
    const { x, y, width, height } = await this.page.locator(selector).boundingBox();
    const screen = this.page.viewportSize();
    return x >= 0 && y >= 0 && x + width <= screen.width && y + height <= screen.height;
  }

  async answerTo(button: string): Promise<string> {
    await this.press(button);
    return this.answer();
  }

  /** Saves the offered file under the name that the page gives it. */
  async download(pathOf: (name: string) => string): Promise<string> {
    const [download] = await Promise.all([this.page.waitForEvent("download"), this.page.click("#download")]);
    const path = pathOf(download.suggestedFilename());
    await download.saveAs(path);
    return path;
  }

  async drop(selector: string, files: string[]): Promise<void> {
    await this.dropWithoutWaiting(selector, files);
    await this.idle();
  }

  /** By the browser's own dragging, which drops nothing on a page that has not agreed to take it. */
  async dropWithoutWaiting(selector: string, files: string[]): Promise<void> {
    const { x, y } = await this.page.locator(selector).boundingBox();
    const devTools = await this.page.context().newCDPSession(this.page);
    const drag = { x: x + 10, y: y + 10, data: { items: [], files, dragOperationsMask: 1 } };
    for (const type of ["dragEnter", "dragOver", "drop"] as const)
      await devTools.send("Input.dispatchDragEvent", { type, ...drag });
    await devTools.detach();
  }

  async choose(role: "formula" | "proof", path: string): Promise<void> {
    const [chooser] = await Promise.all([
      this.page.waitForEvent("filechooser"),
      this.press(`Choose a file for the ${role}`),
    ]);
    await chooser.setFiles(path);
    await this.idle();
  }

  async paste(selector: string, text: string): Promise<void> {
    await this.page.context().grantPermissions(["clipboard-write", "clipboard-read"]);
    await this.page.focus(selector);
    await this.page.evaluate((copied) => navigator.clipboard.writeText(copied), text);
    await this.page.keyboard.press("ControlOrMeta+V");
  }

  async clipboard(): Promise<string> {
    await this.page.context().grantPermissions(["clipboard-write", "clipboard-read"]);
    return this.page.evaluate(() => navigator.clipboard.readText());
  }

  private idle(): Promise<void> {
    return this.page.locator("#solve:enabled").waitFor();
  }
}
