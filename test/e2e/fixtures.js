// Each test gets its own workspace, served by the built command line, and fails on any error in the page.
import '../support/isolation.js';
import { cpSync, existsSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test as base, expect } from '@playwright/test';
import { cliJson, runCli, serve } from '../support/cli.js';

export { expect };

/** A workspace with the simulated cohort, made once in the output folder, which Playwright empties for each run. */
async function cohortWorkspace({ project, workerIndex }) {
  const path = join(project.outputDir, 'cohort');
  if (existsSync(path)) return path;
  const own = `${path}-${workerIndex}`;
  await cliJson(own, 'simulate');
  try {
    renameSync(own, path);
  } catch (error) {
    // Another worker may have been first.
    if (!existsSync(path)) throw error;
  }
  return path;
}

export const test = base.extend({
  app: async ({ page }, use, testInfo) => {
    const folder = mkdtempSync(join(tmpdir(), 'stillwave-e2e-'));
    const workspace = join(folder, 'workspace');
    const faults = [];
    const watch = (one) => {
      one.on('pageerror', (error) => faults.push(error.message));
      one.on('console', (message) => {
        // A test that ends the host leaves the page knocking.
        if (message.type() === 'error' && !message.text().startsWith('WebSocket'))
          faults.push(message.text());
      });
    };
    watch(page);
    page.context().on('page', watch);
    let host, emulator;
    const app = {
      folder,
      workspace,
      cli: (...args) => cliJson(workspace, ...args),
      run: (...args) => runCli(workspace, args),
      /** Call it first: it replaces the workspace. */
      addCohort: async () => cpSync(await cohortWorkspace(testInfo), workspace, { recursive: true }),
      /** `host` holds services that only Electron would give the core. */
      async open({ env: moreEnv, host: services } = {}) {
        const env = {
          STILLWAVE_CONFIG: join(folder, 'config'),
          STILLWAVE_HEADSETS: emulator?.deviceId.split(':')[0] ?? '',
          ...emulator?.env,
          ...moreEnv,
        };
        const bindings = emulator?.bluetoothBindings;
        if (bindings || services) {
          // Loading the core's sources takes a second, which most tests need not pay.
          const { serveInProcess } = await import('./in-process-host.js');
          host = await serveInProcess(workspace, env, { bluetoothBindings: bindings, ...services });
        } else host = await serve(workspace, env);
        await page.goto(host.url);
      },
      /** Opens Stillwave with that emulator's driver and no other. The emulator is closed with the test. */
      async openWith(started) {
        emulator = started;
        await app.open();
        return emulator;
      },
      /** Call it before opening. It gives the function that reads the pitches played so far. */
      async listenForNotes() {
        await page.addInitScript(() => {
          window.notesHz = [];
          const { start } = OscillatorNode.prototype;
          OscillatorNode.prototype.start = function (when) {
            window.notesHz.push(Math.round(this.frequency.value));
            start.call(this, when);
          };
        });
        return () => page.evaluate(() => window.notesHz);
      },
      /** Gives the participant's page. */
      async openParticipantScreen() {
        const opened = page.context().waitForEvent('page');
        await app.press('Open the participant screen');
        const screen = await opened;
        await expect(screen.getByRole('main')).toBeVisible();
        return screen;
      },
      kill: () => host.stop('SIGKILL'),
      async go(name) {
        const follow = (place, link) =>
          page
            .getByRole('navigation', { name: place })
            .getByRole('link', { name: link, exact: true })
            .click();
        if (name !== 'Models') return follow('Screens', name);
        await follow('Screens', 'Analysis');
        await follow('Analysis', name);
      },
      press: (name) => page.getByRole('button', { name, exact: true }).click(),
      see: (name) => expect(page.getByRole('heading', { name, exact: true })).toBeVisible(),
      choose: (label, text) => page.getByLabel(label, { exact: true }).selectOption({ label: text }),
      async typePath(path) {
        await page.getByLabel('Path').fill(path);
        await page.keyboard.press('Enter');
      },
    };
    await use(app);
    for (const one of page.context().pages()) await one.close();
    await host?.stop();
    await emulator?.close();
    rmSync(folder, { recursive: true, force: true });
    expect(faults).toEqual([]);
  },
});
