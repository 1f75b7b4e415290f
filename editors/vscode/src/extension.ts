import { window, workspace, type ExtensionContext } from 'vscode';
import { Servers } from './servers.ts';

const servers = new Servers();

function serveOpenDocuments(): void {
  for (const document of workspace.textDocuments) servers.serve(document);
}

export function activate({ subscriptions }: ExtensionContext): void {
  subscriptions.push(
    workspace.onDidOpenTextDocument((document) => servers.serve(document)),
    // The package may have been installed since the documents were opened.
    window.onDidChangeActiveTextEditor(serveOpenDocuments),
    workspace.onDidChangeWorkspaceFolders(() => servers.stop().then(serveOpenDocuments)),
  );
  serveOpenDocuments();
}

export function deactivate(): Promise<void> {
  return servers.stop();
}
