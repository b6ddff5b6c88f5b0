import { expect, test } from 'vitest';
import { withChanges } from '../../../src-shared/api/session-changes.ts';
import { testCore } from '../../support/core.js';
import { copyOfFixture, visiting, writeNote } from '../../support/workspace-files.js';

test('a window is sent only the sessions that changed, also through another process', async () => {
  const core = testCore(copyOfFixture());
  let [sessions, stamps] = [[], []];
  const follow = async () => {
    const changes = await core.call('sessions.changes', { stamps });
    const before = new Set(sessions);
    [sessions, stamps] = [withChanges(sessions, changes), changes.stamps];
    expect(sessions).toEqual(await core.call('sessions.list'));
    return sessions.filter((one) => !before.has(one)).map(({ id }) => id);
  };
  const elsewhere = (work) => visiting(core.folder, work);
  expect(await follow()).toHaveLength(7);
  expect(await follow()).toEqual([]);
  await elsewhere((other) => writeNote(other, 2, '', 'New'));
  expect(await follow()).toEqual([2]);
  await elsewhere(({ call }) => call('mend.rename', { code: 'SIM-08', newCode: 'X', reason: 'Test' }));
  expect(await follow()).toEqual([3]);
  await core.call('safety.withdraw', { code: 'X' });
  expect([await follow(), sessions.length]).toEqual([[], 6]);
});
