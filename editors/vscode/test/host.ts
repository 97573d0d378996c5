// A stand-in for VS Code, with just enough of its API to run the packed extension.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import { compileFunction } from "node:vm";

interface Extension {
  activate(context: { subscriptions: unknown[] }): void;
  deactivate(): Promise<void>;
}

/** What is not modelled: it can be called, constructed and extended, and has every member. */
function inert(): object {
  return new Proxy(Object.bind(null), {
    get: (_, key) => (key === "prototype" ? {} : key === "then" || typeof key === "symbol" ? undefined : inert()),
    apply: inert,
    construct: (_target, _arguments, derived) => Object.create(derived.prototype as object) as object,
  });
}

function partly(members: Record<string, unknown>): object {
  return new Proxy(members, { get: (_, key: string) => (key in members ? members[key] : inert()) });
}

class Emitter {
  readonly event = inert();
  readonly fire = inert();
  readonly dispose = inert();
}

export class Document {
  readonly version = 1;
  readonly uri: object;

  constructor(
    readonly fileName: string,
    public languageId: string,
  ) {
    this.uri = { scheme: "file", fsPath: fileName, toString: () => pathToFileURL(fileName).href };
  }

  getText(): string {
    return readFileSync(this.fileName, "utf8");
  }
}

export class Host {
  readonly errors: string[] = [];
  readonly commands = new Map<string, () => Promise<void>>();
  /** The messages of the latest diagnostics, once there have been any. */
  diagnostics: string[] | undefined;
  readonly extension: Extension;

  constructor(bundle: string, settings: Record<string, unknown>, documents: Document[]) {
    const api = this.api(settings, documents);
    const load = createRequire(bundle);
    const module = { exports: {} };
    const run = compileFunction(readFileSync(bundle, "utf8"), ["require", "module"]);
    Reflect.apply(run, undefined, [(name: string): unknown => (name === "vscode" ? api : load(name)), module]);
    this.extension = module.exports as Extension;
    this.extension.activate({ subscriptions: [] });
  }

  private api(settings: Record<string, unknown>, documents: Document[]): object {
    const values: Record<string, unknown> = { ...settings, whyrel: settings };
    const show = (_uri: unknown, found: { message: string }[]): void => {
      this.diagnostics = found.map(({ message }) => message);
    };
    return partly({
      version: "1.82.0",
      env: { appName: "Host", language: "en" },
      CodeActionKind: partly({}),
      EventEmitter: Emitter,
      CancellationTokenSource: class {
        readonly token = { isCancellationRequested: false };
        readonly cancel = inert();
      },
      Diagnostic: class {
        constructor(
          readonly range: unknown,
          readonly message: string,
        ) {}
      },
      Uri: { parse: (text: string) => text },
      commands: partly({ registerCommand: (name: string, action: () => Promise<void>) => this.commands.set(name, action) }),
      languages: partly({
        createDiagnosticCollection: () => partly({ set: show }),
        match: (selector: { language: string }[], document: Document) =>
          selector.filter(({ language }) => language === document.languageId).length,
        setTextDocumentLanguage: (document: Document, language: string) => (document.languageId = language),
      }),
      window: partly({ showErrorMessage: (message: string) => void this.errors.push(message) }),
      workspace: partly({
        textDocuments: documents,
        workspaceFolders: undefined,
        getConfiguration: () => ({ get: (key: string, otherwise: unknown) => values[key] ?? otherwise }),
      }),
    });
  }
}
