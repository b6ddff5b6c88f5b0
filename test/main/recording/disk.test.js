import { spawnSync } from 'node:child_process';
import { expect, onTestFinished, test } from 'vitest';
import { Visit } from '../../../src-main/recording/visit.ts';
import { readSession } from '../../../src-main/store/sessions.ts';
import { range } from '../../../src-shared/numbers.ts';
import { FREE_RECORDING } from '../../../src-shared/study/protocol/protocol.ts';
import { connectApi } from '../../support/api-client.js';
import { serve } from '../../support/cli.js';
import { testDatabase } from '../../support/core.js';
import { temporaryFolder } from '../../support/folders.js';
import { rampUv, unbrokenRampEdf } from '../../support/ramp-edf.js';
import { storedSamples } from '../../support/stored.js';

test('past the memory limit signal becomes one gap, and markers are still kept', () => {
  const folder = temporaryFolder();
  const db = testDatabase(folder);
  const headset = { name: 'Scripted', channels: ['Cz'], sampleRateHz: 1000, dataKind: 'measured' };
  const request = { participant: 'P01', protocol: FREE_RECORDING, severeFrom: 26 };
  const visit = Visit.begin(db, headset, { id: 'scripted', speed: 1 }, request, 3 * 2048 * 4);
  const addBlock = (number) => visit.addSamples([new Float32Array(2048).fill(number)]);
  db.pragma(`max_page_count = ${db.pragma('page_count', { simple: true })}`);
  for (const number of range(6)) {
    addBlock(number);
    expect(() => visit.commit()).toThrow('database or disk is full');
  }
  expect(visit.isDroppingSignal).toBe(true);
  visit.command({ type: 'mark', text: 'Distress' });

  db.pragma('max_page_count = 100000');
  while (visit.hasPending) visit.commit();
  addBlock(6);
  visit.commit();
  expect([...storedSamples(folder, 1)[0].filter((_, sample) => sample % 2048 === 0)]).toEqual([
    0,
    1,
    2,
    NaN,
    NaN,
    NaN,
    6,
  ]);
  expect(readSession(db, 1)).toMatchObject({
    gaps: [{ startSample: 3 * 2048, sampleCount: 3 * 2048 }],
    annotations: [{ text: 'Distress', startSample: 6 * 2048 }],
  });
});

const hasPrlimit = spawnSync('prlimit', ['--version']).status === 0;

test.skipIf(!hasPrlimit)(
  'when the system refuses writes, it alerts, and afterwards nothing is missing',
  async () => {
    const workspace = temporaryFolder();
    const host = await serve(workspace);
    onTestFinished(() => host.stop('SIGKILL'));
    const limitFiles = (bytes) =>
      expect(spawnSync('prlimit', ['--pid', String(host.pid), `--fsize=${bytes}:`]).status).toBe(0);
    const { call } = await connectApi(host.url);
    const status = () => expect.poll(() => call('recording.status'), { timeout: 60_000 });
    await call('recording.connect', { device: `replay:${unbrokenRampEdf(20)}`, speed: 10 });
    await call('recording.start', { participant: 'P01', protocol: 'free' });

    limitFiles(1);
    await status().toMatchObject({ fault: expect.stringContaining('cannot be saved') });
    await status().toMatchObject({ visit: { state: { status: 'complete' } } });
    limitFiles('unlimited');
    await status().toMatchObject({ fault: null, headset: null });
    await host.stop('SIGKILL');

    expect(storedSamples(workspace, 1)[0]).toEqual(
      Float32Array.from({ length: 20 * 128 }, (_, sample) => rampUv(0, sample)),
    );
    expect(testDatabase(workspace).pragma('integrity_check', { simple: true })).toBe('ok');
  },
);
