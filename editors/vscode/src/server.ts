// Starts and stops `whyrel lsp`.
import { homedir } from "node:os";
import { commands, type LogOutputChannel, window, workspace } from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

import { findProgram } from "./program";

export const languages: readonly string[] = ["whyrel", "whyrel-theory"];

async function complain(problem: string): Promise<void> {
  if (await window.showErrorMessage(problem, "Open Settings")) {
    await commands.executeCommand("workbench.action.openSettings", "whyrel.path");
  }
}

export class Server {
  private client: LanguageClient | undefined;
  /** The latest change of state. Each waits for the one before, so that two servers never run. */
  private latest: Promise<void> | undefined;

  constructor(private readonly log: LogOutputChannel) {}

  /** Starts the server, unless that has been tried. */
  startOnce(): Promise<void> {
    return this.latest ?? this.restart();
  }

  restart(): Promise<void> {
    return this.enqueue(async () => {
      await this.halt();
      await this.launch();
    });
  }

  stop(): Promise<void> {
    return this.enqueue(() => this.halt());
  }

  private enqueue(change: () => Promise<void>): Promise<void> {
    this.latest = (this.latest ?? Promise.resolve()).then(change).catch((error: unknown) => {
      this.log.error(String(error));
    });
    return this.latest;
  }

  private async halt(): Promise<void> {
    const client = this.client;
    this.client = undefined;
    // A server that has crashed or hangs must not stand in the way of the next one.
    await client?.dispose().catch((error: unknown) => {
      this.log.warn(String(error));
    });
  }

  private async launch(): Promise<void> {
    const setting = workspace.getConfiguration("whyrel").get("path", "");
    const found = findProgram(setting, {
      searchPath: process.env.PATH ?? "",
      home: homedir(),
      workspace: workspace.workspaceFolders?.[0]?.uri.fsPath,
    });
    if ("problem" in found) {
      void complain(found.problem);
      return;
    }
    this.client = new LanguageClient(
      "whyrel",
      { command: found.program, args: ["lsp"] },
      {
        documentSelector: languages.map((language) => ({ scheme: "file", language })),
        initializationOptions: () => ({ flags: workspace.getConfiguration("whyrel").get<string[]>("flags", []) }),
        synchronize: { configurationSection: "whyrel" },
        outputChannel: this.log,
      },
    );
    await this.client.start();
  }
}
