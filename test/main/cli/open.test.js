import { readFileSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { installedCopy } from '../../support/installed-copy.js';
import { launch } from '../../support/launcher.js';

const BINARY = 'node_modules/electron/dist/electron';

test('an unknown command is wrong usage', async () => {
  expect(await launch(installedCopy(), ['sesions']).ended).toEqual({
    status: 2,
    lines: [],
    stderr: expect.stringContaining("unknown command 'sesions'"),
  });
});

// Only on Linux does having no display keep a real browser from opening.
describe.skipIf(process.platform !== 'linux')('opening the workstation', () => {
  test('starts Electron on the app and the workspace', async () => {
    const folder = installedCopy({ [BINARY]: '#!/bin/sh\nprintf "%s\\n" "$@"' });
    expect(await launch(folder, []).ended).toEqual({
      status: 0,
      lines: [realpathSync(folder), `--workspace=${join(folder, 'workspace')}`],
      stderr: '',
    });
  });

  test('falls back to the browser host where Electron cannot be had, and says so', async () => {
    const { child, firstLine, ended } = launch(installedCopy(), []);
    expect((await fetch(await firstLine)).status).toBe(200);
    child.kill('SIGINT');
    expect(await ended).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/^Downloading Electron.*\nElectron could not be downloaded/),
    });
  });

  test("keeps the token out of the browser's arguments", async () => {
    const folder = installedCopy({ browser: '#!/bin/sh\necho "$@" > "$0.args"' });
    const env = { DISPLAY: 'stand-in', STILLWAVE_BROWSER: join(folder, 'browser') };
    const { origin, pathname } = new URL((await launch(folder, ['--browser'], { env }).ended).lines[0]);
    const args = readFileSync(join(folder, 'browser.args'), 'utf8');
    expect(args).toContain(`--app=${origin}/`);
    expect(args).not.toContain(pathname.slice(1, -1));
  });

  test('with --browser leaves Electron alone, and ends when the window is closed', async () => {
    const folder = installedCopy({ [BINARY]: '#!/bin/sh\necho electron', browser: '#!/bin/sh\nexit 0' });
    const env = { DISPLAY: 'stand-in', STILLWAVE_BROWSER: join(folder, 'browser') };
    expect(await launch(folder, ['--browser'], { env }).ended).toMatchObject({
      status: 0,
      lines: [expect.stringMatching(/^http:\/\/127\.0\.0\.1:/)],
    });
  });
});
