import * as vscode from "vscode";

import { languages, Server } from "./server";

let server: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const log = vscode.window.createOutputChannel("whyrel", { log: true });
  const created = new Server(log);
  server = created;

  const opened = (document: vscode.TextDocument): void => {
    if (languages.includes(document.languageId)) {
      void created.startOnce();
    } else if (document.languageId === "plaintext" && /\.mlw$/i.test(document.fileName)) {
      // The manifest does not claim .mlw, so that an extension for Why3 keeps it. This opens the document again.
      void vscode.languages.setTextDocumentLanguage(document, "whyrel-theory");
    }
  };

  context.subscriptions.push(
    log,
    vscode.commands.registerCommand("whyrel.restart", () => created.restart()),
    vscode.workspace.onDidOpenTextDocument(opened),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration("whyrel.path")) void created.restart();
    }),
  );
  vscode.workspace.textDocuments.forEach(opened);
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}
