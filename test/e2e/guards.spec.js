import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { expect, test } from './fixtures.js';
import { beginRecording, connectSimulator, startSession } from './visit.js';

const WATCHER = new URL('../support/watch-network.js', import.meta.url).href;
const TEXT = '../<img src=x><u>"=1+1\'';

test('a study is recorded, reviewed, reported and evaluated without the network, and its text stays text', async ({
  app,
  page,
}) => {
  await app.addCohort();
  const db = new Sqlite(join(app.workspace, 'stillwave.sqlite'));
  db.exec(`PRAGMA foreign_keys = ON;
    DELETE FROM sessions WHERE id > 3;
    DELETE FROM phases WHERE name = 'recitation' OR trial > 2;
    UPDATE sessions SET preprocessed = 1;
    UPDATE responses SET value = iif((item = 'arousal') = (trial % 2), 9, 1) WHERE form = 'sam'`);
  db.prepare("UPDATE participants SET code = ? WHERE code = 'SIM-01'").run(`1${TEXT}`);
  db.prepare("UPDATE sessions SET channels_json = json_replace(channels_json, '$[0]', ?)").run(`ch${TEXT}`);
  db.close();

  // The page's policy would stop a request before it is seen here, but it logs an error, which fails the test.
  const addresses = [];
  page.context().on('request', (request) => addresses.push(request.url()));
  page.on('websocket', (socket) => addresses.push(socket.url()));
  const log = join(app.folder, 'network.log');
  const env = { NODE_OPTIONS: `--import=${WATCHER}`, STILLWAVE_NETWORK_LOG: log };
  const logged = () => readFileSync(log, 'utf8').trim().split('\n');
  const staysText = async (text) => {
    await expect(page.getByRole('main')).toContainText(text);
    await expect(page.locator('u, img[src=x]')).toHaveCount(0);
  };
  await app.open({ env });
  await staysText(`1${TEXT}`);

  await app.go('Review');
  await page.getByRole('cell', { name: `1${TEXT}`, exact: true }).click();
  await page.locator('.trace-layer').waitFor();
  await staysText(`ch${TEXT}`);
  await app.press('Summary');
  await page.getByLabel('Reviewer’s note').fill(`note${TEXT}`);
  await expect(page.getByRole('article', { name: 'Summary' })).toContainText('Usable');
  await staysText(`note${TEXT}`);
  await app.press('Save PDF');
  const name = await page.getByLabel('Name of the .pdf file').inputValue();
  expect(name).toMatch(/^[\w-]+$/);
  await app.press('Save');
  await page.getByLabel('Path').fill(app.folder);
  await app.press('Choose this folder');
  await expect(page.getByText(/^Saved to /)).toBeVisible();
  expect(existsSync(join(app.folder, `${name}.pdf`))).toBe(true);
  await app.press('Close');

  await app.go('Data set');
  await staysText(`1${TEXT}`);
  await app.go('Models');
  await app.choose('Recipe', 'Wavelet RMS, nearest neighbours');
  await app.press('Evaluate on 3 simulated sessions');
  await expect(page.getByRole('table', { name: 'Confusion matrix' })).toBeVisible({ timeout: 120_000 });
  await app.press('People');
  await staysText(`1${TEXT}`);

  await connectSimulator(app, 'Real time');
  await startSession(app, page, `2${TEXT}`);
  await beginRecording(app, page);
  await staysText(`2${TEXT}`);
  await expect.poll(async () => (await app.cli('sessions')).at(-1).durationSec).toBeGreaterThan(0);

  expect(new Set(addresses.map((address) => new URL(address).host))).toEqual(
    new Set([new URL(page.url()).host]),
  );
  expect(addresses).toContainEqual(expect.stringMatching(/^ws:/));
  expect(new Set(logged())).toEqual(new Set(['watching the process', 'watching a thread']));
  // The watcher does notice: here, a request for this test's own page.
  spawnSync(process.execPath, ['-e', 'fetch(process.argv[1])', page.url()], {
    env: { ...process.env, ...env },
  });
  expect(logged()).toContain('refused connect');
});
