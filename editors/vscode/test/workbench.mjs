// Starts a real VS Code (code-server) with the extension installed, and works it through a browser.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { chromium } from 'playwright-core';

const quiet = {
  'telemetry.telemetryLevel': 'off',
  'update.mode': 'none',
  'extensions.autoUpdate': false,
  'extensions.autoCheckUpdates': false,
  'extensions.ignoreRecommendations': true,
  'workbench.enableExperiments': false,
  'workbench.startupEditor': 'none',
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'chat.disableAIFeatures': true,
  'json.schemaDownload.enable': false,
  'git.enabled': false,
  'remote.autoForwardPorts': false,
  'files.autoSave': 'off',
  'editor.minimap.enabled': false,
  'security.workspace.trust.startupPrompt': 'never',
};

/** Retries a check until it passes. */
export async function eventually(check) {
  for (const end = Date.now() + 30_000; ; await pause(100)) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > end) throw error;
    }
  }
}

export class Workbench {
  /** Opens a file of the current folder. */
  static async start(codeServer, vsix, file, { trusted }) {
    const home = fs.mkdtempSync(path.join(process.env.HOME, 'vs'));
    fs.mkdirSync(`${home}/data/User`, { recursive: true });
    fs.writeFileSync(`${home}/data/User/settings.json`, JSON.stringify(quiet));
    const env = { PATH: process.env.PATH, HOME: home, TMPDIR: home, EXTENSIONS_GALLERY: '{}' };
    const args = [`${codeServer}/out/node/entry.js`, `--user-data-dir=${home}/data`, `--extensions-dir=${home}/extensions`, '--disable-telemetry', '--disable-update-check'];
    execFileSync(process.execPath, [...args, '--install-extension', vsix], { env, stdio: 'pipe' });
    args.push('--bind-addr=127.0.0.1:0', '--auth=none', '--disable-proxy', '--disable-getting-started-override', ...(trusted ? ['--disable-workspace-trust'] : []));

    const w = new Workbench();
    w.process = spawn(process.execPath, args, { env, detached: true, stdio: ['ignore', 'pipe', 'ignore'] });
    try {
      let said = '';
      w.process.stdout.on('data', (part) => (said += part));
      const host = await eventually(() => /listening on http:\/\/(127\.0\.0\.1:\d+)/.exec(said)[1]);
      w.browser = await chromium.launch({
        executablePath: execFileSync('sh', ['-c', 'command -v chromium'], { encoding: 'utf8' }).trim(),
        args: ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-component-update', '--disable-sync', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
      });
      w.page = await w.browser.newPage({ viewport: { width: 1100, height: 720 }, locale: 'en-US' });
      w.page.setDefaultTimeout(45_000);
      const query = new URLSearchParams({ folder: process.cwd(), payload: JSON.stringify([['openFile', `vscode-remote://${host}${path.resolve(file)}`]]) });
      await w.page.goto(`http://${host}/?${query}`);
    } catch (error) {
      await w.stop();
      throw error;
    }
    return w;
  }

  async stop() {
    await this.browser?.close();
    process.kill(-this.process.pid, 'SIGKILL');
    await once(this.process, 'exit');
  }

  /** Waits for a visible element with the text, and returns it. */
  async see(selector, hasText, timeout) {
    const found = this.page.locator(`${selector}:visible`, { hasText }).first();
    await found.waitFor({ timeout });
    return found;
  }

  /** Does something until an element shows. VS Code drops a menu or a hover that an update of its own overtakes. */
  summon(action, selector, hasText) {
    return eventually(async () => {
      await action();
      return this.see(selector, hasText, 4000);
    });
  }

  status(text) {
    return this.see('.statusbar-item', text);
  }

  notice(text) {
    return this.see('.notification-list-item', text);
  }

  /** Waits for the status bar's count of errors, warnings and infos. */
  problems(errors, warnings, infos) {
    return this.see('[id="status.problems"]', new RegExp(`^\\s*${errors}\\s+${warnings}\\s*${infos || ''}\\s*$`));
  }

  async press(...keys) {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  /** Types into the box at the top, waits for a row if one is named, and accepts. */
  async answer(text, row) {
    await (await this.see('.quick-input-widget input[type=text]')).fill(text);
    if (row) await this.see('.quick-input-list .monaco-list-row.focused', row);
    await this.press('Enter');
  }

  async command(title) {
    await this.summon(() => this.press('F1'), '.quick-input-widget');
    await this.answer(`>${title}`, title);
  }

  async goTo(line, column) {
    await this.summon(() => this.press('Control+g'), '.quick-input-widget');
    await this.answer(`:${line}:${column}`, new RegExp(`line ${line}\\b`));
    await this.status(`Ln ${line}, Col ${column}`);
  }

  async open(name) {
    await (await this.see('.explorer-item', new RegExp(`^${name}$`))).dblclick();
    await this.see('.tab.active', name);
  }

  /** Opens the quick-fix menu at the cursor, and returns the row with the title. */
  offer(title) {
    return this.summon(() => this.press('Escape', 'Control+.'), '.action-widget .monaco-list-row', title);
  }

  async act(title) {
    const row = await this.offer(title);
    await eventually(async () => {
      if (!(await row.getAttribute('class')).includes('focused')) {
        await this.press('ArrowDown');
        throw new Error(`cannot reach ${title}`);
      }
    });
    await this.press('Enter');
  }

  async choose(button) {
    await (await this.see(':is(.monaco-dialog-box, .notification-list-item) .monaco-button', button)).click();
  }

  /** Saves the file, and returns its bytes as Latin-1. */
  async saved(name) {
    await this.press('Control+s');
    await this.page.locator('.tab.active.dirty').waitFor({ state: 'detached' });
    return fs.readFileSync(name, 'latin1');
  }

  /** The colour of the first piece of highlighted text that matches. */
  async colour(text) {
    return (await this.see('.view-line span span', text)).evaluate((span) => span.ownerDocument.defaultView.getComputedStyle(span).color);
  }
}
