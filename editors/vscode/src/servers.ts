import { dirname, sep } from 'node:path';
import { window, workspace, type TextDocument, type WorkspaceFolder } from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import { LANGUAGES, startClient } from './client.ts';
import { PACKAGE_NAME, installedServerFor } from './installed-server.ts';

const isCheckable = ({ uri, languageId }: TextDocument): boolean =>
  uri.scheme === 'file' && LANGUAGES.includes(languageId) && !uri.fsPath.split(sep).includes('node_modules');

/** Runs a server for each installation that a workspace folder's open files use. */
export class Servers {
  private readonly clients = new Map<string, LanguageClient>();
  /** By a document's URI, the key of its client. It is kept, so that no document is open in two servers. */
  private readonly owners = new Map<string, string>();
  private readonly warnedFolders = new Set<string>();

  serve(document: TextDocument): void {
    const uri = document.uri.toString();
    const folder = workspace.getWorkspaceFolder(document.uri);
    if (!workspace.isTrusted || !folder || !isCheckable(document) || this.owners.has(uri)) return;
    const script = installedServerFor(dirname(document.uri.fsPath));
    if (!script) return this.warnOfMissingServer(document, folder);
    const key = JSON.stringify([folder.uri.toString(), script]);
    this.owners.set(uri, key);
    if (this.clients.has(key)) return;
    const owns = (other: TextDocument): boolean => this.owners.get(other.uri.toString()) === key;
    this.clients.set(key, startClient(script, folder, owns));
  }

  async stop(): Promise<void> {
    const clients = [...this.clients.values()];
    this.clients.clear();
    this.owners.clear();
    // A client that has failed to start refuses to stop.
    await Promise.allSettled(clients.map((client) => client.dispose()));
  }

  private warnOfMissingServer(document: TextDocument, folder: WorkspaceFolder): void {
    if (this.warnedFolders.has(folder.uri.toString())) return;
    this.warnedFolders.add(folder.uri.toString());
    void window.showWarningMessage(
      `hook-pitfalls is not checking ${workspace.asRelativePath(document.uri)}, because no node_modules folder above it has ${PACKAGE_NAME}. Install that package in the project, and open the file again.`,
    );
  }
}
