import { basename } from "node:path";

/** A person's hands and eyes on VS Code, through Playwright. Every step waits for its effect. */
export class Workbench {
  constructor(page) {
    this.page = page;
    this.quickInput = page.locator(".quick-input-widget");
    this.input = this.quickInput.locator(".quick-input-box input");
    this.rows = this.quickInput.locator(".monaco-list-row");
    this.focusedRow = this.quickInput.locator(".monaco-list-row.focused");
    this.statusBar = page.locator(".part.statusbar");
    this.editor = page.locator(".editor-group-container.active .editor-instance");
    this.activeTab = page.locator(".editor-group-container.active .tab.active");
    this.cursor = page.locator('[id="status.editor.selection"]');
    this.hover = page.locator(".monaco-editor .monaco-hover:visible");
    this.sideBar = page.locator(".part.sidebar");
    const webview = (selector) =>
      page.locator(selector).last().contentFrame().frameLocator("#active-frame");
    const inSideBar = '[src*="purpose=webviewView"]';
    this.home = webview(`iframe.webview${inSideBar}`);
    this.webview = webview(`iframe.webview:not(${inSideBar})`);
  }

  /** Waits until the workbench is up and knows Nearpair's commands. */
  async ready() {
    await this.page.locator(".explorer-folders-view .monaco-list-row").first().waitFor();
    await this.offer(">Nearpair: Show Log", "Nearpair: Show Log");
    await this.escape();
  }

  async command(title) {
    const row = this.rows.filter({ has: this.page.getByText(title, { exact: true }) }).first();
    // A view that takes the focus late closes the palette.
    await this.#retry(async (timeout) => {
      await this.offer(`>${title}`, title);
      await row.click({ timeout: timeout + 5000, noWaitAfter: true });
    });
  }

  async openFile(path) {
    const name = basename(path);
    await this.offer(path, name);
    await this.page.keyboard.press("Enter");
    await this.activeTab.filter({ hasText: name }).waitFor();
    await this.editor.locator(".monaco-editor.focused .view-line").first().waitFor();
  }

  /** Opens Nearpair's quick pick. The query goes in at once, so no row is from a part of it. */
  async search(title, query) {
    await this.command(`Nearpair: ${title} (Proximity Search)`);
    await this.quickInput.getByPlaceholder("Terms to find close together").waitFor();
    if (query) await this.page.keyboard.insertText(query);
  }

  async escape() {
    await this.page.keyboard.press("Escape");
    await this.quickInput.waitFor({ state: "hidden" });
  }

  /** Follows a path through the context menu that is opening. */
  async chooseFromMenu(...titles) {
    for (const name of titles) {
      // A menu ignores clicks for its first moments, but never keys.
      const item = this.page.getByRole("menuitem", { name }).last();
      await item.hover();
      await this.page.keyboard.press("Enter");
    }
  }

  async chooseTheme(name) {
    await this.command("Preferences: Color Theme");
    await this.quickInput.getByPlaceholder("Select Color Theme").fill(name);
    await this.rows
      .filter({ has: this.page.getByText(name, { exact: true }) })
      .first()
      .click();
    await this.quickInput.waitFor({ state: "hidden" });
  }

  /** The middle of the first `word` on screen in the active editor. */
  pointOf(word) {
    return this.editor.locator(".view-lines").evaluate((lines, word) => {
      const walker = document.createTreeWalker(lines, NodeFilter.SHOW_TEXT);
      while (walker.nextNode()) {
        const at = walker.currentNode.data.indexOf(word);
        if (at < 0) continue;
        const range = document.createRange();
        range.setStart(walker.currentNode, at);
        range.setEnd(walker.currentNode, at + word.length);
        const { x, y, width, height } = range.getBoundingClientRect();
        return [x + width / 2, y + height / 2];
      }
      throw new Error(`"${word}" is not on screen.`);
    }, word);
  }

  /** Rests the pointer on a word until a hover shows. */
  async pointAt(word) {
    await this.#retry(async (timeout) => {
      await this.page.mouse.move(0, 0);
      await this.page.mouse.move(...(await this.pointOf(word)), { steps: 4 });
      await this.hover.getByText("at their closest").first().waitFor({ timeout });
    });
  }

  /** The palette lists what it knew when it opened, so it is opened until it offers the row. */
  async offer(typed, row) {
    await this.#retry(async (timeout) => {
      if (await this.quickInput.isVisible()) await this.escape();
      await this.page.keyboard.press("F1");
      await this.quickInput.getByPlaceholder("Type the name of a command").waitFor({ timeout });
      await this.input.fill(typed, { timeout });
      await this.rows.filter({ hasText: row }).first().waitFor({ timeout });
    });
  }

  async #retry(attempt) {
    for (const timeout of [2000, 4000, 8000, 16_000]) {
      try {
        return await attempt(timeout);
      } catch (error) {
        if (error.name !== "TimeoutError") throw error;
      }
    }
    return attempt(60_000);
  }
}
