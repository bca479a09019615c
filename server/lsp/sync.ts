/** Keeps the workspace in step with the editor's documents and the disk. */
import { type Connection, FileChangeType } from "vscode-languageserver/node";
import type { Workspace } from "../service/workspace";
import { nameOf, type Uris } from "./uris";

export function followChanges(connection: Connection, workspace: Workspace, uris: Uris): void {
  // A client with no watcher still says when it opens, saves and closes a file.
  const noteDisk = (name: string): void => {
    const isListed = workspace.folderOf(name)?.catalog.files.has(name);
    workspace.noteChange(name, isListed ? "content" : "presence");
  };

  connection.onDidOpenTextDocument(({ textDocument: { uri, text, languageId } }) => {
    const name = uris.open(uri);
    workspace.documents.open(name, text, languageId);
    if (!workspace.folderOf(name)?.catalog.files.has(name)) workspace.noteChange(name, "presence");
  });
  connection.onDidChangeTextDocument(({ textDocument: { uri }, contentChanges }) => {
    workspace.documents.edit(uris.nameOf(uri), contentChanges);
  });
  connection.onDidSaveTextDocument(({ textDocument: { uri } }) => noteDisk(uris.nameOf(uri)));
  connection.onDidCloseTextDocument(({ textDocument: { uri } }) => {
    const name = uris.close(uri);
    workspace.documents.close(name);
    noteDisk(name);
  });
  connection.onDidChangeWatchedFiles(({ changes }) => {
    for (const { uri, type } of changes) {
      workspace.noteChange(nameOf(uri), type === FileChangeType.Changed ? "content" : "presence");
    }
  });
}
