/** The frame of Nearpair's webviews, with a content security policy that allows only their own script. */
import { randomUUID } from "node:crypto";
import * as vscode from "vscode";

/**
 * Loads `main.js` and `style.css` from `assets` round `body`. Neither `title` nor `body` may hold a
 * user's text: the script adds all of that, as text nodes.
 */
export function showPage(
  webview: vscode.Webview,
  assets: vscode.Uri,
  title: string,
  body: string,
): void {
  const nonce = randomUUID();
  const asset = (name: string): string =>
    webview.asWebviewUri(vscode.Uri.joinPath(assets, name)).toString();
  const policy = `default-src 'none'; style-src ${webview.cspSource}; script-src 'nonce-${nonce}'; base-uri 'none'; form-action 'none'`;
  webview.options = { enableScripts: true, localResourceRoots: [assets] };
  webview.html = /* html */ `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8" />
    <meta http-equiv="Content-Security-Policy" content="${policy}" />
    <title>${title}</title>
    <link rel="stylesheet" href="${asset("style.css")}" />
  </head>
  <body>
    ${body}
    <script nonce="${nonce}" src="${asset("main.js")}"></script>
  </body>
</html>`;
}
