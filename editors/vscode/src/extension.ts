import * as vscode from 'vscode';
import { exportBinary, noticeBinary, openAsText } from './convert';
import { fixRecord, goToRecord, insertDelimiter, marcEditor } from './editing';
import { plain, reason } from './messages';
import { Server } from './server';
import { showStatus } from './status';

let running: Server | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const server = (running = new Server(context));
  const commands: Record<string, (argument: unknown) => Promise<unknown>> = {
    'marcls.fixRecord': () => fixRecord(server),
    'marcls.fixFile': () => server.ask('marcls.applySafeFixes', marcEditor().document),
    'marcls.flipAll': () => server.ask('marcls.applyFlips', marcEditor().document),
    'marcls.goToRecord': () => goToRecord(server),
    'marcls.insertDelimiter': () => insertDelimiter(server),
    'marcls.openAsText': (uri) => openAsText(context, server.log, uri),
    'marcls.export': () => exportBinary(context, server.log),
    'marcls.restart': () => server.restart(),
  };
  for (const [name, command] of Object.entries(commands)) {
    context.subscriptions.push(
      vscode.commands.registerCommand(name, async (argument: unknown) => {
        try {
          await command(argument);
        } catch (error) {
          void vscode.window.showErrorMessage(plain(`marcls: ${reason(error)}`));
        }
      }),
    );
  }
  context.subscriptions.push(
    showStatus(server),
    vscode.workspace.onDidOpenTextDocument(noticeBinary),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration('marcls.serverPath')) {
        await server.restart();
      } else if (change.affectsConfiguration('marcls')) {
        await server.sendSettings();
      }
    }),
  );
  vscode.workspace.textDocuments.forEach((document) => void noticeBinary(document));
  await server.restart();
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
