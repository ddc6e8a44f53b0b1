import * as vscode from 'vscode';
import type { Place, Server } from './server';

/** Shows which record the cursor is in, and the profile, in the status bar. */
export function showStatus(server: Server): vscode.Disposable {
  const item = vscode.window.createStatusBarItem('marcls.place', vscode.StatusBarAlignment.Right, 101);
  item.name = 'MARC record';
  let latest = 0;

  async function describe(editor: vscode.TextEditor): Promise<Pick<vscode.StatusBarItem, 'text' | 'tooltip' | 'command'>> {
    if (!(await server.isRunning())) {
      return { text: '$(warning) marcls is not running', tooltip: 'Start it again', command: 'marcls.restart' };
    }
    const place = await server.ask<Place>('marcls.locate', editor.document, { line: editor.selection.active.line });
    const where = place.records === 0 ? 'no records' : `record ${place.record.toLocaleString('en')} of ${place.records.toLocaleString('en')}`;
    return { text: `${where} · ${place.profile}`, tooltip: `The series profile is ${place.profile}. Click to go to a record.`, command: 'marcls.goToRecord' };
  }

  async function update(): Promise<void> {
    const turn = ++latest;
    const editor = vscode.window.activeTextEditor;
    // The server may not have the document yet. Its diagnostics will bring another update.
    const status = editor?.document.languageId === 'marc' ? await describe(editor).catch(() => undefined) : undefined;
    if (turn === latest && status) {
      Object.assign(item, status).show();
    } else if (turn === latest) {
      item.hide();
    }
  }

  const events: vscode.Event<unknown>[] = [
    vscode.window.onDidChangeActiveTextEditor,
    vscode.window.onDidChangeTextEditorSelection,
    vscode.workspace.onDidOpenTextDocument,
    vscode.languages.onDidChangeDiagnostics,
    server.onDidRestart,
  ];
  return vscode.Disposable.from(item, ...events.map((event) => event(update)));
}
