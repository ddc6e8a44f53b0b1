import * as vscode from 'vscode';
import type { Place, Server } from './server';

/** The editor of the MARC text that a command is for. */
export function marcEditor(): vscode.TextEditor {
  const editor = vscode.window.activeTextEditor;
  if (editor?.document.languageId !== 'marc') {
    throw new Error('this command needs MARC text. Open a .mrk file, or choose MARC as the language in the status bar.');
  }
  return editor;
}

export async function askAtCursor(server: Server, command: string): Promise<void> {
  const { document, selection } = marcEditor();
  await server.ask(command, document, { line: selection.active.line });
}

export async function goToRecord(server: Server): Promise<void> {
  const editor = marcEditor();
  const query = (await vscode.window.showInputBox({ title: 'Go to record', prompt: 'Type a 001, or the number of a record in this file. #12 always means the twelfth.' }))?.trim();
  if (!query) {
    return;
  }
  const found = await server.ask<{ line: number; character: number } | null>('marcls.findRecord', editor.document, { query });
  if (!found) {
    throw new Error(`no record in this file has ${query} as its 001 or its number.`);
  }
  editor.selection = new vscode.Selection(found.line, found.character, found.line, found.character);
  editor.revealRange(editor.selection, vscode.TextEditorRevealType.AtTop);
}

/** Types the delimiter that the record uses, which also brings up the field's subfield codes. */
export async function insertDelimiter(server: Server): Promise<void> {
  const { document, selection } = marcEditor();
  const { delimiter } = await server.ask<Place>('marcls.locate', document, { line: selection.active.line });
  await vscode.commands.executeCommand('type', { text: delimiter });
}
