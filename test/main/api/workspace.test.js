import { expect, test } from 'vitest';
import { DEFAULT_SETTINGS } from '../../../src-shared/study/settings.ts';
import { nextEvent, startRecording, testCore } from '../../support/core.js';
import { dataPath, hasData } from '../../support/data.js';

test('settings are changed one at a time, last, and shape the next visit', async () => {
  const first = testCore();
  const situations = DEFAULT_SETTINGS.situations.toReversed();
  await first.call('settings.update', { baseline: false });
  await first.call('settings.update', { situations });
  await first.close();

  const core = testCore(first.folder);
  expect(await core.call('settings.get')).toEqual({ ...DEFAULT_SETTINGS, baseline: false, situations });
  await startRecording(core, { protocol: 'six-situations' });
  const [{ protocol }] = await core.call('sessions.list');
  expect(protocol.situations).toEqual(situations);
  expect(protocol.steps.map(({ name }) => name)).not.toContain('baseline');
});

test('a participant is added once, and windows are told', async () => {
  const core = testCore();
  const events = [];
  core.subscribe(({ name }) => events.push(name));
  await core.call('participants.add', { code: ' P01 ' });
  await expect(core.call('participants.add', { code: 'p01' })).rejects.toThrow(
    'There is already a participant P01.',
  );
  expect(await core.call('participants.list')).toMatchObject([{ code: 'P01' }]);
  expect(events).toEqual(['changed']);
});

test.skipIf(!hasData)('a cancelled import adds nothing', async () => {
  const core = testCore();
  void nextEvent(core, 'import.progress').then(() => core.call('import.cancel'));
  await expect(core.call('import.run', { paths: [dataPath('dasps.zip')] })).rejects.toThrow(/cancelled/);
  expect(await core.call('participants.list')).toEqual([]);
});
