import * as vscode from 'vscode';
import { DidChangeConfigurationNotification, ExecuteCommandRequest, LanguageClient, RevealOutputChannelOn } from 'vscode-languageclient/node';
import { plain, reason } from './messages';
import { pick } from './pick';
import { run } from './program';
import { program, serverSettings } from './settings';
import { textScheme } from './textfiles';

/** The answer to marcls.locate. */
export interface Place {
  record: number;
  records: number;
  profile: string;
  delimiter: string;
}

/** A range as the server gives it. */
export type Span = Record<'start' | 'end', { line: number; character: number }>;

export function toRange({ start, end }: Span): vscode.Range {
  return new vscode.Range(start.line, start.character, end.line, end.character);
}

/** The language server, from its start to its end. */
export class Server {
  readonly log = vscode.window.createOutputChannel('marcls');
  private readonly changed = new vscode.EventEmitter<void>();
  /** Fires when the server has started, or has failed to. */
  readonly onDidRestart = this.changed.event;
  private client: Promise<LanguageClient | undefined> = Promise.resolve(undefined);
  private wanted = false;

  constructor(private readonly context: vscode.ExtensionContext) {
    context.subscriptions.push(this.log, this.changed);
  }

  /** Starts the server for the first MARC text that is opened. */
  startFor(document: vscode.TextDocument): void {
    if (document.languageId === 'marc' && !this.wanted) {
      void this.restart();
    }
  }

  async restart(): Promise<void> {
    this.wanted = true;
    this.client = this.stop().then(() => this.start());
    await this.client;
    this.changed.fire();
  }

  async stop(): Promise<void> {
    const client = await this.client;
    await client?.dispose().catch((error: unknown) => {
      this.log.appendLine(`marcls did not stop in time: ${reason(error)}`);
    });
  }

  async isRunning(): Promise<boolean> {
    return (await this.client)?.isRunning() ?? false;
  }

  async sendSettings(): Promise<void> {
    await (await this.client)?.sendNotification(DidChangeConfigurationNotification.type, { settings: { marcls: serverSettings() } });
  }

  /** Runs one of the server's commands on a document. */
  async ask<T>(command: string, document: vscode.TextDocument, more: object = {}): Promise<T> {
    const client = await this.client;
    if (!client?.isRunning()) {
      throw new Error('the checker is not running. Run "MARC: Restart marcls" to start it, or to see why it cannot start.');
    }
    const uri = client.code2ProtocolConverter.asUri(document.uri);
    return (await client.sendRequest(ExecuteCommandRequest.type, { command, arguments: [{ uri, ...more }] })) as T;
  }

  private async start(): Promise<LanguageClient | undefined> {
    const command = program(this.context);
    try {
      // Trying it first gives one clear message, where the client would give several obscure ones.
      const { stdout } = await run(this.context, ['--version'], AbortSignal.timeout(20_000));
      if (!stdout.startsWith('marcls')) {
        throw new Error('it does not answer as marcls does');
      }
      const client = new LanguageClient(
        'marcls',
        { command, args: ['serve'], options: { cwd: this.context.extensionPath } },
        {
          documentSelector: ['file', 'untitled', textScheme].map((scheme) => ({ language: 'marc', scheme })),
          initializationOptions: () => ({ marcls: serverSettings() }),
          outputChannel: this.log,
          revealOutputChannelOn: RevealOutputChannelOn.Never,
        },
      );
      client.registerFeature({
        // VS Code lists more, but underlines only so many in one file.
        fillClientCapabilities: (capabilities) => (capabilities.experimental = { marcls: { mostDiagnostics: 500, pick: true } }),
        initialize: () => undefined,
        getState: () => ({ kind: 'static' }),
        clear: () => undefined,
      });
      client.onRequest('marcls/pick', pick);
      await client.start();
      return client;
    } catch (error) {
      void this.explainFailure(command, error);
      return undefined;
    }
  }

  private async explainFailure(command: string, error: unknown): Promise<void> {
    const cause = (error as NodeJS.ErrnoException).code === 'ENOENT' ? 'there is no such file' : reason(error);
    const advice = command.startsWith(this.context.extensionPath)
      ? `Install the extension's .vsix file for this computer (${process.platform}-${process.arch}). If you have, ask whether security software blocks the program.`
      : 'Correct the setting "Marcls: Server Path", or empty it to use the program that comes with the extension.';
    const choice = await vscode.window.showErrorMessage(plain(`marcls cannot start ${command}: ${cause}. ${advice}`), 'Open Settings', 'Try Again');
    if (choice === 'Open Settings') {
      await vscode.commands.executeCommand('workbench.action.openSettings', 'marcls.serverPath');
    } else if (choice === 'Try Again') {
      await this.restart();
    }
  }
}
