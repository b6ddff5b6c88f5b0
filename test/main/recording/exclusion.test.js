import { expect, test, vi } from 'vitest';
import { importPaths } from '../../../src-main/import/run.ts';
import { startRecording, testCore } from '../../support/core.js';

// An import that lasts until the test ends it.
vi.mock('../../../src-main/import/run.ts', () => ({ importPaths: vi.fn() }));

function beginImport(core) {
  const { promise, resolve } = Promise.withResolvers();
  importPaths.mockReturnValueOnce(promise);
  const reply = core.call('import.run', { paths: ['dasps.zip'] });
  return () => {
    resolve({ sessions: [], existing: [], warnings: [] });
    return reply;
  };
}

const BULK_WORK = [['import.run', { paths: ['dasps.zip'] }], ['simulated.addCohort'], ['simulated.remove']];

test('a second recorder is refused until the first has finished, and leaves its session alone', async () => {
  const first = testCore();
  await startRecording(first);
  const second = testCore(first.folder);
  await expect(startRecording(second)).rejects.toThrow(/Another Stillwave is recording/);
  expect(await second.call('sessions.list')).toMatchObject([{ status: 'recording' }]);
  await first.call('recording.command', { type: 'stop' });
  expect(await startRecording(second)).toBe(2);
});

test.each([
  ...BULK_WORK,
  ['recording.start', { participant: 'P02', protocol: 'free' }],
  ['recording.connect', { device: 'simulator' }],
  ['recording.disconnect'],
  ['recording.dismiss'],
])('%s is refused during a recording', async (method, input = undefined) => {
  const core = testCore();
  await startRecording(core);
  await expect(core.call(method, input)).rejects.toThrow(/A session is being recorded/);
  expect(core.isRecording()).toBe(true);
});

test.each(BULK_WORK)('%s is refused while another Stillwave records', async (method, input = undefined) => {
  const core = testCore();
  await startRecording(core);
  await expect(testCore(core.folder).call(method, input)).rejects.toThrow(/Another Stillwave is recording/);
});

test('no recording begins during an import, here or in another Stillwave', async () => {
  const core = testCore();
  const finishImport = beginImport(core);
  await expect(startRecording(core)).rejects.toThrow(/An import, merge, restore or erasure is running/);
  await expect(startRecording(testCore(core.folder))).rejects.toThrow(/importing/);
  await expect(core.call('import.run', { paths: ['dasps.zip'] })).rejects.toThrow(/already running/);
  await finishImport();
  expect(await startRecording(core)).toBe(1);
});

test('a failed import does not hold up recording', async () => {
  const core = testCore();
  importPaths.mockImplementationOnce((await vi.importActual('../../../src-main/import/run.ts')).importPaths);
  await expect(core.call('import.run', { paths: ['missing.zip'] })).rejects.toThrow(/missing\.zip/);
  expect(await startRecording(core)).toBe(1);
});
