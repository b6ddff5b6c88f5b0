import { once } from 'node:events';
import { truncateSync } from 'node:fs';
import { text } from 'node:stream/consumers';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { readHeader } from '../../../src-main/store/sessions.ts';
import { cliJson, runCli, spawnCli } from '../../support/cli.js';
import { testDatabase } from '../../support/core.js';
import { temporaryFolder } from '../../support/folders.js';
import { rampEdf, unbrokenRampEdf } from '../../support/ramp-edf.js';
import { ANSWERS, answersFile } from '../../support/visit-answers.js';

const recordArgs = (device, ...rest) => [
  'record',
  '--json',
  '--participant',
  'P01',
  '--device',
  device,
  ...rest,
];
const protocolArgs = (answers, speed = '1000') =>
  recordArgs('simulator', '--protocol', 'six-situations', '--answers', answers, '--speed', speed);
const eventsIn = (stdout) =>
  stdout
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));

/** Resolves once the first sample has arrived. */
async function startRecord(workspace, args, env) {
  const child = spawnCli(workspace, args, env);
  onTestFinished(() => void child.kill());
  const ended = Promise.all([once(child, 'exit'), text(child.stderr)]).then(([[status], stderr]) => ({
    status,
    stderr,
  }));
  await once(child.stdout, 'data');
  return { child, ended };
}

test('a free recording prints a line per event, and warns when the file is too short', async () => {
  const workspace = temporaryFolder();
  const { stdout, stderr, status } = await runCli(
    workspace,
    recordArgs(`replay:${rampEdf([0, 3])}`, '--seconds', '9', '--speed', '100'),
  );
  expect(status).toBe(0);
  expect(eventsIn(stdout)).toMatchObject([
    { event: 'recording', session: 1 },
    { event: 'gap', onsetSec: 1, durationSec: 2 },
    { event: 'finished', status: 'complete', durationSec: 4 },
  ]);
  expect(stderr).toContain('after 4 s of the 9 s');
  expect(await cliJson(workspace, 'sessions')).toMatchObject([
    { id: 1, participant: 'P01', protocol: 'free', status: 'complete', durationSec: 4 },
  ]);
  expect((await cliJson(workspace, 'show', '1')).gaps).toMatchObject([{ onsetSec: 1, durationSec: 2 }]);
});

test('the protocol runs from answers saved as UTF-16, and `show` and `labels` read it back', async () => {
  const workspace = temporaryFolder();
  const { stdout, status } = await runCli(
    workspace,
    protocolArgs(answersFile(Buffer.from(`\ufeff${JSON.stringify(ANSWERS)}`, 'utf16le'))),
  );
  expect(status).toBe(0);
  expect(eventsIn(stdout).map(({ event }) => event)).toEqual([
    'recording',
    ...Array(13).fill('phase'),
    'finished',
  ]);

  const shown = await cliJson(workspace, 'show', '1');
  expect(shown).toMatchObject({
    id: 1,
    protocol: 'six-situations',
    status: 'complete',
    simulated: true,
    annotations: [],
    gaps: [],
  });
  expect(shown.phases.slice(0, 3)).toMatchObject([
    { name: 'baseline', trial: null, onsetSec: 0, durationSec: 30 },
    { name: 'recitation', trial: 1, onsetSec: 30, durationSec: 15 },
    { name: 'recall', trial: 1, onsetSec: 45, durationSec: 15 },
  ]);
  expect(shown.responses.at(-1)).toMatchObject({ form: 'debriefing', value: ANSWERS.debriefing });
  expect(shown.labels).toMatchObject({ hama: 'severe', 'hama-before': 'light' });
  expect(shown.labels.sam.map(({ label }) => label)).toEqual([
    'severe',
    'moderate',
    'light',
    'normal',
    'normal',
    'severe',
  ]);
  expect((await runCli(workspace, ['show', '1'])).stdout).toContain(
    'HAM-A before: 14 (light); after: 28 (severe)',
  );

  const labels = await runCli(workspace, ['labels', '--labels', 'sam-graded', '--json']);
  expect(JSON.parse(labels.stdout).counts).toEqual({ normal: 2, light: 2, moderate: 4, severe: 4 });
  expect(labels.stderr).toContain('simulated');
});

test.each([
  ['no content', '', /answers\.json: the file is empty/],
  ['a legacy code page', Buffer.from(JSON.stringify(ANSWERS), 'latin1'), /Save it as UTF-8/],
  ['broken JSON', '{"hamaBefore": [', /answers\.json: .*JSON/],
  [
    'a rating off the scale',
    JSON.stringify({ ...ANSWERS, hamaAfter: Array(14).fill(5) }),
    /answers\.json: .*hamaAfter/,
  ],
])('answers with %s are refused before anything is recorded', async (_name, content, message) => {
  const workspace = temporaryFolder();
  expect(await runCli(workspace, protocolArgs(answersFile(content)))).toEqual({
    status: 1,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
  expect(await cliJson(workspace, 'sessions')).toEqual([]);
});

test('a misspelt key in the answers is named', async () => {
  const answers = answersFile(JSON.stringify({ ...ANSWERS, debrief: 'Calm.' }));
  expect(await runCli(temporaryFolder(), protocolArgs(answers))).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('"debrief" is not a known answer'),
  });
});

test('a lost signal ends the command, and the session is kept', async () => {
  const workspace = temporaryFolder();
  const path = unbrokenRampEdf(200);
  const { ended } = await startRecord(workspace, recordArgs(`replay:${path}`, '--seconds', '200'));
  truncateSync(path, 0);
  expect(await ended).toEqual({ status: 1, stderr: expect.stringMatching(/signal stopped.*is kept/) });
  expect(await cliJson(workspace, 'sessions')).toMatchObject([{ status: 'interrupted' }]);
});

describe.skipIf(process.platform === 'win32')('signals', () => {
  test('Ctrl+C stops a protocol', async () => {
    const workspace = temporaryFolder();
    const { child, ended } = await startRecord(workspace, protocolArgs(answersFile(), '1'));
    child.kill('SIGINT');
    expect(await ended).toEqual({ status: 1, stderr: expect.stringContaining('stopped before its end') });
    expect(await cliJson(workspace, 'sessions')).toMatchObject([{ status: 'stopped' }]);
  });

  test('a recorder keeps others out, and once killed leaves an interrupted session', async () => {
    const workspace = temporaryFolder();
    const { child, ended } = await startRecord(workspace, protocolArgs(answersFile(), '0.1'));
    const disk = testDatabase(workspace);
    const savedCount = await vi.waitUntil(() => readHeader(disk, 1).sampleCount, { timeout: 60_000 });
    for (const args of [recordArgs('simulator', '--seconds', '1'), ['simulate']])
      expect(await runCli(workspace, args)).toMatchObject({
        status: 1,
        stderr: expect.stringContaining('Another Stillwave'),
      });
    child.kill('SIGKILL');
    await ended;

    const shown = await cliJson(workspace, 'show', '1');
    expect(shown).toMatchObject({ status: 'interrupted', phases: [{ name: 'baseline', complete: false }] });
    expect(shown.phases[0].sampleCount).toBeGreaterThanOrEqual(savedCount);
    expect(shown.responses).toHaveLength(15);
  });
});

test.skipIf(process.platform === 'win32')(
  'an uncaught error is logged without its message, and recording goes on',
  async () => {
    const bug = 'process.on("SIGUSR2", () => { throw new Error(process.env.NOTE); })';
    const env = { NOTE: 'private', NODE_OPTIONS: `--import data:text/javascript,${encodeURIComponent(bug)}` };
    const workspace = temporaryFolder();
    const { child, ended } = await startRecord(workspace, recordArgs('simulator', '--seconds', '2'), env);
    child.kill('SIGUSR2');
    const { status, stderr } = await ended;
    expect(status).toBe(0);
    expect(stderr).toContain('Unexpected Error');
    expect(stderr).not.toContain('private');
    expect(readHeader(testDatabase(workspace), 1).sampleCount).toBe(256);
  },
);
