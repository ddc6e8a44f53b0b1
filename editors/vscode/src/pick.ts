import * as vscode from 'vscode';

/** The parameters of marcls/pick. */
interface Choice {
  title: string;
  items: { label: string; description: string; detail: string }[];
}

/** A list turns $(name) into an icon, which a record's text must never become. */
function withoutIcons(text: string): string {
  return text.replaceAll('$(', '\\$(');
}

/** Shows the server's list, and returns the place of the row that is chosen. */
export async function pick({ title, items }: Choice): Promise<number | null> {
  const rows = items.map(({ label, description, detail }, at) => ({ at, label: withoutIcons(label), description: withoutIcons(description), detail: withoutIcons(detail) }));
  const chosen = await vscode.window.showQuickPick(rows, { title, placeHolder: 'Choose the heading to write, or press Escape', matchOnDescription: true, ignoreFocusOut: true });
  return chosen?.at ?? null;
}
