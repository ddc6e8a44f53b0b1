import * as vscode from 'vscode';
import { marcEditor } from './editing';
import { plain, reason } from './messages';
import type { Server } from './server';

/** The answer to marcls.select. */
interface Selection {
  text: string;
  count: number;
  records: number;
}

let lastQuery = '';

/** Asks which records are wanted, until the question can be understood, and opens copies of them. */
export async function selectRecords(server: Server): Promise<void> {
  const { document } = marcEditor();
  const example = String.raw`For example: 856$u contains "jstor", or no 050, or a MARCspec such as 650{^2=\7}`;
  for (let prompt = example; ; ) {
    const query = (await vscode.window.showInputBox({ title: 'Select records', value: lastQuery, prompt, ignoreFocusOut: true }))?.trim();
    if (!query) {
      return;
    }
    lastQuery = query;
    const found = await server.ask<Selection>('marcls.select', document, { query }).catch((error: unknown) => reason(error).split('\n')[0] ?? '');
    if (typeof found === 'string') {
      prompt = `Not understood: ${plain(found)}`;
    } else if (found.count === 0) {
      prompt = `None of the ${found.records.toLocaleString('en')} records matches. ${example}`;
    } else {
      await vscode.window.showTextDocument(await vscode.workspace.openTextDocument({ language: 'marc', content: found.text }));
      void vscode.window.showInformationMessage(`These are copies of ${found.count.toLocaleString('en')} of the ${found.records.toLocaleString('en')} records.`);
      return;
    }
  }
}
