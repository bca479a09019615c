/** Undoes the quick pick's previews, which open tabs and scroll the editor. */
import * as vscode from "vscode";
import { allTabs, cellOf, uriOfTab } from "../connection/places";

/** Where the user was when the quick pick opened, so that previews can be undone. */
export class Previews {
  private readonly editor = vscode.window.activeTextEditor;
  private readonly selections = this.editor?.selections ?? [];
  private readonly topLine = this.editor && topLineOf(this.editor);
  private readonly tab = vscode.window.tabGroups.activeTabGroup.activeTab;
  private readonly openUris = new Set(allTabs().map((tab) => uriOfTab(tab)?.toString()));
  private readonly previewedUris = new Set<string>();

  notePreview(uri: string): void {
    this.previewedUris.add(uri);
  }

  /** Closes the tabs that only previews opened, but for the one that the user chose. */
  async closePreviews(chosenUri?: string): Promise<void> {
    const previews = allTabs().filter((tab) => {
      const uri = uriOfTab(tab)?.toString() ?? "";
      const isOurs = this.previewedUris.has(uri) && !this.openUris.has(uri);
      return isOurs && uri !== chosenUri && !tab.isDirty;
    });
    if (previews.length > 0) await vscode.window.tabGroups.close(previews, true);
  }

  async restore(): Promise<void> {
    if (this.previewedUris.size === 0) return;
    const editor = await this.showEditor();
    await this.closePreviews();
    if (!editor || this.topLine === undefined) return;
    editor.selections = this.selections;
    if (cellOf(editor.document)) {
      editor.revealRange(editor.selection);
      return;
    }
    // `revealRange` would leave a margin above the line.
    const lines = topLineOf(editor) - this.topLine;
    if (lines === 0) return;
    const scroll = { to: lines > 0 ? "up" : "down", by: "line", value: Math.abs(lines) };
    await vscode.commands.executeCommand("editorScroll", { ...scroll, revealCursor: false });
  }

  private async showEditor(): Promise<vscode.TextEditor | undefined> {
    const { editor, tab } = this;
    if (editor && editor === vscode.window.activeTextEditor) return editor;
    const uri = editor && cellOf(editor.document) ? editor.document.uri : uriOfTab(tab);
    if (!uri) return undefined;
    const options = { viewColumn: tab?.group.viewColumn, preview: tab?.isPreview };
    await vscode.commands.executeCommand("vscode.open", uri, options);
    const shown = vscode.window.activeTextEditor;
    return shown?.document.uri.toString() === uri.toString() ? shown : undefined;
  }
}

function topLineOf(editor: vscode.TextEditor): number {
  return editor.visibleRanges.at(0)?.start.line ?? 0;
}
