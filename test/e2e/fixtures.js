// Each test gets its own workspace, served by the built command line, and fails on any error in the page.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test as base, expect } from '@playwright/test';
import { cliJson, serve } from '../support/cli.js';

export { expect };

export const test = base.extend({
  /** Extra environment variables for the host. */
  hostEnv: [{}, { option: true }],

  app: async ({ page, hostEnv }, use) => {
    const folder = mkdtempSync(join(tmpdir(), 'stillwave-e2e-'));
    const workspace = join(folder, 'workspace');
    const faults = [];
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('console', (message) => {
      // A test that ends the host leaves the page knocking.
      if (message.type() === 'error' && !message.text().startsWith('WebSocket')) faults.push(message.text());
    });
    let host;
    const app = {
      folder,
      workspace,
      cli: (...args) => cliJson(workspace, ...args),
      async open(env) {
        host = await serve(workspace, { ...hostEnv, ...env });
        await page.goto(host.url);
      },
      kill: () => host.stop('SIGKILL'),
      go: (name) => page.getByRole('navigation', { name: 'Screens' }).getByRole('link', { name }).click(),
      press: (name) => page.getByRole('button', { name, exact: true }).click(),
      see: (name) => expect(page.getByRole('heading', { name, exact: true })).toBeVisible(),
      choose: (label, text) => page.getByLabel(label, { exact: true }).selectOption({ label: text }),
      async typePath(path) {
        await page.getByLabel('Path').fill(path);
        await page.keyboard.press('Enter');
      },
    };
    await use(app);
    await page.close();
    await host?.stop();
    rmSync(folder, { recursive: true, force: true });
    expect(faults).toEqual([]);
  },
});
