// Starts a real VS Code (code-server) with the extension installed, and works it through a browser.
import assert from 'node:assert/strict';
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

const themes = [
  ['dark', 'Default Dark Modern', 'vs-dark'],
  ['contrast', 'Default High Contrast', 'hc-black'],
  ['light', 'Default Light Modern', 'vs'],
];

export const read = (name) => fs.readFileSync(name, 'latin1');

export function configure(settings) {
  fs.mkdirSync('.vscode', { recursive: true });
  fs.writeFileSync('.vscode/settings.json', JSON.stringify(settings));
}

/** Plays some steps in a new VS Code, which opens a file of the current folder if one is named. */
export async function play(steps, file, options) {
  const w = await Workbench.start(...process.argv.slice(2, 4), file, options);
  try {
    for (const [name, step] of Object.entries(steps)) {
      await step(w);
      console.log(`vscode: ${name}: passed`);
    }
  } catch (error) {
    await w.picture('failure');
    throw error;
  } finally {
    await w.stop();
  }
}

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

class Workbench {
  /** Opens a file of the current folder. */
  static async start(codeServer, vsix, file, { trusted = true, variables = {} } = {}) {
    const home = fs.mkdtempSync(path.join(process.env.HOME, 'vs'));
    fs.mkdirSync(`${home}/data/User`, { recursive: true });
    fs.writeFileSync(`${home}/data/User/settings.json`, JSON.stringify(quiet));
    const env = { PATH: process.env.PATH, HOME: home, TMPDIR: home, EXTENSIONS_GALLERY: '{}', MARCLS_LOOKUP_URL: 'no-address:', ...variables };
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
      w.page = await w.browser.newPage({ viewport: { width: 1100, height: 720 }, locale: 'en-US', permissions: ['clipboard-read', 'clipboard-write'] });
      w.page.setDefaultTimeout(45_000);
      const query = new URLSearchParams({ folder: process.cwd(), payload: JSON.stringify(file ? [['openFile', `vscode-remote://${host}${path.resolve(file)}`]] : []) });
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
    await this.suggest(text, row);
    await this.press('Enter');
  }

  async suggest(text, row, timeout) {
    await (await this.see('.quick-input-widget input[type=text]', undefined, timeout)).fill(text, { timeout });
    if (row) await this.see('.quick-input-list .monaco-list-row.focused', row, timeout);
  }

  /** Opens the box at the top with a key, and types until a row is offered. An editor that takes the focus late closes the box. */
  lookFor(key, text, row) {
    return eventually(async () => {
      if (await this.page.locator('.quick-input-widget').isVisible()) await this.press('Escape');
      await this.press(key);
      await this.suggest(text, row, 4000);
    });
  }

  async command(title) {
    await this.lookFor('F1', `>${title}`, title);
    await this.press('Enter');
  }

  async goTo(line, column) {
    await this.lookFor('Control+g', `:${line}:${column}`, new RegExp(`line ${line}\\b`));
    await this.press('Enter');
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

  /**
   * Saves the file, and returns its bytes as Latin-1. A clean tab gives no sign that the save is over, and VS Code
   * empties a file before it writes it, so this waits until the file is newer and has bytes again.
   */
  async saved(name) {
    const written = () => fs.statSync(name, { bigint: true }).mtimeNs;
    const before = written();
    await this.press('Control+s');
    await this.page.locator('.tab.active.dirty').waitFor({ state: 'detached' });
    return eventually(() => {
      assert.notEqual(written(), before, `${name} was not written`);
      const bytes = read(name);
      assert.notEqual(bytes, '', `${name} is empty`);
      return bytes;
    });
  }

  /** Waits for an error's underline on the first line that matches. */
  underlined(text) {
    return eventually(async () => {
      const line = await (await this.see('.view-line', text)).boundingBox();
      const squiggles = await Promise.all((await this.page.locator('.squiggly-error').all()).map((squiggle) => squiggle.boundingBox({ timeout: 1000 })));
      if (!squiggles.some((box) => box && Math.abs(box.y - line.y) < 5)) throw new Error(`${text} is not underlined`);
    });
  }

  /** Types as a person does, slowly enough for every list to open. */
  type(text) {
    return this.page.keyboard.type(text, { delay: 70 });
  }

  async paste(text) {
    await this.page.evaluate((content) => navigator.clipboard.writeText(content), text);
    await this.press('Control+v');
  }

  /** Waits for an element of a webview, which lies two frames deep. */
  inWebview(selector, hasText) {
    return eventually(async () => {
      for (const frame of this.page.frames().slice(1)) {
        const found = frame.locator(selector, { hasText }).first();
        if (await found.isVisible()) return found;
      }
      throw new Error(`no ${selector} with ${hasText} in a webview`);
    });
  }

  /** Clicks a button that a row of the findings view shows under the pointer, until it has its effect. A refresh of the view drops a click. */
  onRow(text, button, effect) {
    return eventually(async () => {
      if (await effect()) return;
      const row = await this.see('.customview-tree .monaco-list-row', text, 3000);
      await row.hover({ timeout: 3000 });
      await row.getByRole('button', { name: button }).click({ timeout: 3000 });
      for (let waited = 0; waited < 50 && !(await effect()); waited++) await pause(100);
      if (!(await effect())) throw new Error(`${button} has no effect`);
    });
  }

  /** Keeps a picture in the folder that SCREENSHOTS names, if it names one. */
  async picture(name) {
    if (process.env.SCREENSHOTS) await this.page.screenshot({ path: `${process.env.SCREENSHOTS}/${name}.png` });
  }

  /** Keeps a picture in each kind of theme. */
  async pictures(name) {
    for (const [kind, theme, css] of process.env.SCREENSHOTS ? themes : []) {
      configure({ 'workbench.colorTheme': theme });
      await this.see(`.monaco-workbench.${css}`);
      await pause(700);
      await this.picture(`${name}-${kind}`);
    }
  }

  /** The colour of the first piece of highlighted text that matches. */
  async colour(text) {
    return (await this.see('.view-line span span', text)).evaluate((span) => span.ownerDocument.defaultView.getComputedStyle(span).color);
  }
}
