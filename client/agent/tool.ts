/**
 * Nearpair as a language model tool, `#nearpair` in VS Code's chat. It is the MCP server's tool,
 * answered by the editor's own server, so it sees unsaved text.
 */
import * as vscode from "vscode";
import { answerText, limitOf, outsideText, type ToolInput } from "../../src/protocol/agent-tool";
import type { Connection } from "../connection/connection";
import { findDocument, pathOf } from "../connection/places";

/** The part of the API that came with VS Code 1.95, which is newer than the types that we use. */
interface ToolApi {
  lm?: {
    registerTool?: (name: string, tool: Tool) => vscode.Disposable;
  };
  LanguageModelToolResult: new (content: object[]) => object;
  LanguageModelTextPart: new (value: string) => object;
}

interface Tool {
  prepareInvocation(call: { input: ToolInput }): { invocationMessage: vscode.MarkdownString };
  invoke(call: { input: ToolInput }, token: vscode.CancellationToken): Promise<object>;
}

export function registerAgentTool(connection: Connection): vscode.Disposable {
  const api = vscode as unknown as ToolApi;
  const registration = api.lm?.registerTool?.("nearpair_search", {
    prepareInvocation: ({ input }) => ({
      invocationMessage: new vscode.MarkdownString().appendText(`Searching for ${input.query}`),
    }),
    invoke: async ({ input }, token) => {
      const text = await searchFor(input, connection, token);
      return new api.LanguageModelToolResult([new api.LanguageModelTextPart(text)]);
    },
  });
  return registration ?? vscode.Disposable.from();
}

async function searchFor(
  input: ToolInput,
  connection: Connection,
  token: vscode.CancellationToken,
): Promise<string> {
  const { query, include, exclude, unit, perFile, context } = input;
  const { caseSensitive, wholeWord, ignoreAccents, raw, documents } = input;
  // Each field is named, so that an agent cannot pass one that reaches beyond the workspace.
  const { results, skipped, details, ...answer } = await connection.request(
    "nearpair/search",
    {
      ...{ query, include, exclude, unit, perFile, context },
      ...{ caseSensitive, wholeWord, ignoreAccents, raw, documents },
      uri: input.path ? await locate(input.path) : undefined,
      limit: limitOf(input),
      details: true,
    },
    { token },
  );
  const notes = [...skipped, ...(details?.warnings ?? [])];
  return answerText({
    ...answer,
    results: results.map((result) => ({ ...result, path: pathOf(result.uri) })),
    notes: notes.map(({ uri, reason }) => ({ path: pathOf(uri), reason })),
    unit: details?.unit ?? "characters",
  });
}

/** The URI of a path in the workspace: absolute, relative to a folder, or as an answer prints it. */
async function locate(path: string): Promise<string> {
  const folders = vscode.workspace.workspaceFolders ?? [];
  const [first, ...rest] = path.split(/[\\/]/);
  const candidates = [
    vscode.Uri.joinPath(vscode.Uri.file(path), "."),
    ...folders.flatMap(({ name, uri }) =>
      name === first && folders.length > 1 ? vscode.Uri.joinPath(uri, ...rest) : [],
    ),
    ...folders.map(({ uri }) => vscode.Uri.joinPath(uri, path)),
  ];
  for (const uri of candidates.filter((one) => vscode.workspace.getWorkspaceFolder(one))) {
    if (findDocument(uri.toString()) ?? (await exists(uri))) return uri.toString();
  }
  throw new Error(outsideText(path, ["the workspace"]));
}

function exists(uri: vscode.Uri): Thenable<boolean> {
  return vscode.workspace.fs.stat(uri).then(
    () => true,
    () => false,
  );
}
