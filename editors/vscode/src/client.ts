import { window, type TextDocument, type WorkspaceFolder } from 'vscode';
import { LanguageClient } from 'vscode-languageclient/node';

export const LANGUAGES = ['javascript', 'javascriptreact', 'typescript', 'typescriptreact'];

/** Starts one installed server, which gets only the documents that it `owns`. */
export function startClient(
  script: string,
  folder: WorkspaceFolder,
  owns: (document: TextDocument) => boolean,
): LanguageClient {
  const client = new LanguageClient(
    'hook-pitfalls',
    'hook-pitfalls',
    // The parser is a native module, which was installed for the user's Node and not for the editor's.
    { command: 'node', args: [script, '--lsp'], options: { cwd: folder.uri.fsPath } },
    {
      workspaceFolder: folder,
      documentSelector: LANGUAGES.map((language) => ({ scheme: 'file', language })),
      // A selector cannot leave out a subfolder that has an installation of its own.
      middleware: {
        didOpen: async (document, send) => (owns(document) ? send(document) : undefined),
        didChange: async (event, send) => (owns(event.document) ? send(event) : undefined),
      },
    },
  );
  client.start().catch((error: unknown) => {
    const cause = error instanceof Error ? error.message : String(error);
    void window.showErrorMessage(
      `hook-pitfalls needs a supported version of Node on the PATH, and could not start ${script}: ${cause}`,
    );
  });
  return client;
}
