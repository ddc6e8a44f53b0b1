import * as vscode from 'vscode';
import { chooseSource, exportBinary, openAsText } from './convert';
import { askAtCursor, goToRecord, insertDelimiter, marcEditor } from './editing';
import { Findings, type Row } from './findings';
import { Form } from './form';
import { plain, reason } from './messages';
import { editAsText, receiveFiles } from './opening';
import { convertPastes } from './paste';
import { Previews } from './preview';
import { followScreen } from './screen';
import { selectRecords } from './select';
import { Server } from './server';
import { showStatus } from './status';
import { openSample, openWalkthrough, welcome } from './welcome';

let running: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const server = (running = new Server(context));
  const [previews, findings, form] = [new Previews(context, server), new Findings(context, server), new Form(context, server)];
  const onRow: Record<string, (row: Row) => unknown> = {
    'marcls.fixKind': (row) => findings.act(row, 'marcls.applySafeFixes'),
    'marcls.previewKind': ({ document, group }) => previews.showFixes(document, { rule: group.rule, unsafe: group.unsafe > 0 }),
    'marcls.acceptRow': (row) => findings.act(row, 'marcls.acceptFinding'),
    'marcls.declareRow': (row) => findings.act(row, 'marcls.declareLocal'),
    'marcls.turnOffRow': (row) => findings.act(row, 'marcls.turnOffRule'),
    'marcls.explainRow': (row) => findings.act(row, 'marcls.explainRule'),
    'marcls.showMoreFindings': (row) => {
      findings.showMore(row);
    },
  };
  const commands: Record<string, (argument: unknown) => unknown> = {
    ...(onRow as Record<string, (argument: unknown) => unknown>),
    'marcls.previewFixes': () => previews.showFixes(marcEditor().document),
    'marcls.applyPreview': () => previews.applyFixes(),
    'marcls.showReport': () => previews.showReport(marcEditor().document),
    'marcls.showSeries': () => previews.showSeries(marcEditor().document),
    'marcls.showFindings': () => vscode.commands.executeCommand('marcls.findingsView.focus'),
    'marcls.showForm': () => form.enter(),
    'marcls.editAsText': async (given) => {
      const file = given instanceof vscode.Uri ? given : await chooseSource();
      await (file && editAsText(file));
    },
    'marcls.openSample': () => openSample(context),
    'marcls.getStarted': () => openWalkthrough(context),
    'marcls.fixRecord': () => askAtCursor(server, 'marcls.applySafeFixes'),
    'marcls.lookUpHeading': () => askAtCursor(server, 'marcls.lookUp'),
    'marcls.fixFile': () => server.ask('marcls.applySafeFixes', marcEditor().document),
    'marcls.flipAll': () => server.ask('marcls.applyFlips', marcEditor().document),
    'marcls.selectRecords': () => selectRecords(server),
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
    followScreen(server),
    convertPastes(server),
    receiveFiles(context),
    vscode.workspace.onDidOpenTextDocument((document) => {
      server.startFor(document);
    }),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration('marcls.serverPath')) {
        await server.restart();
      } else if (change.affectsConfiguration('marcls')) {
        await server.sendSettings();
      }
    }),
  );
  vscode.workspace.textDocuments.forEach((document) => {
    server.startFor(document);
  });
  void welcome(context);
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
