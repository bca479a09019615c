/**
 * The HTML of the map's webview, with a content security policy that allows only its own script.
 */
import { randomUUID } from "node:crypto";
import * as vscode from "vscode";

/** The page's frame. It holds no user's text: the script adds all of that, as text nodes. */
export function pageHtml(webview: vscode.Webview, assets: vscode.Uri): string {
  const nonce = randomUUID();
  const asset = (name: string): string =>
    webview.asWebviewUri(vscode.Uri.joinPath(assets, name)).toString();
  const policy = `default-src 'none'; style-src ${webview.cspSource}; script-src 'nonce-${nonce}'; base-uri 'none'; form-action 'none'`;
  return /* html */ `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8" />
    <meta http-equiv="Content-Security-Policy" content="${policy}" />
    <title>Distance Map</title>
    <link rel="stylesheet" href="${asset("style.css")}" />
  </head>
  <body>
    <form id="form">
      <input id="terms" aria-label="Terms" placeholder="2 to 64 terms, with spaces between" spellcheck="false" autocomplete="off" />
      <button class="primary">Map</button>
      <div class="options">
        <select id="scope" aria-label="Where">
          <option id="file" value="file"></option>
          <option value="workspace">Workspace</option>
        </select>
        <label><input id="caseSensitive" type="checkbox" /> Match case</label>
        <label><input id="wholeWord" type="checkbox" /> Whole word</label>
        <span>
          <button id="frequent" type="button">Frequent words</button>
          <button id="pinned" type="button">Pinned terms</button>
        </span>
      </div>
    </form>
    <header>
      <p id="status" role="status"></p>
      <button id="csv" type="button">Export CSV</button>
      <button id="svg" type="button">Export SVG</button>
    </header>
    <main id="chart"></main>
    <footer id="detail"></footer>
    <script nonce="${nonce}" src="${asset("main.js")}"></script>
  </body>
</html>`;
}
