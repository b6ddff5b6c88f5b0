// What happens when Stillwave's own exports come back.
import { join } from 'node:path';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { identityTexts } from '../../../src-main/formats/study/carried.ts';
import { seededRandom } from '../../../src-shared/random.ts';
import { testCore, testDatabase } from '../../support/core.js';
import { note, wave } from '../../support/exported.js';
import { temporaryFolder } from '../../support/folders.js';
import { filesHolding, workspaceWith } from '../../support/workspace-files.js';

vi.mock('../../../src-main/custody/thread.ts', () => import('../../support/tasks-in-process.js'));
vi.mock('../../../src-main/formats/study/carried.ts', { spy: true });
afterEach(() => identityTexts.mockReset());

function visitOf(participant, seed, changes) {
  const random = seededRandom(seed);
  const samples = [0, 1].map(() => wave(640, () => 40 * random()));
  return { participant, channels: ['F3', 'F4'], samples, ...changes };
}
const study = () => testCore(workspaceWith(visitOf('Anna-1', 1), visitOf('Anna-1', 2), visitOf('Ben-22', 3)));
const owners = async (core) => (await core.call('sessions.list')).map(({ participant }) => participant);
const exported = async (core, format, request) =>
  (
    await core.call('export.run', {
      format,
      path: join(
        temporaryFolder(),
        request?.sessions?.length === 1 && format !== 'bids' ? `one.${format}` : 'out',
      ),
      ...request,
    })
  ).path;
const take = (core, path) => core.call('import.run', { paths: [path] });

describe.each(['edf', 'bdf', 'csv', 'bids'])('an export as %s', (format) => {
  describe.each([
    ['plain', {}],
    ['anonymised', { anonymise: true }],
    ['from before identities', {}],
  ])('%s', (kind, request) => {
    const made = (core) => {
      if (kind === 'from before identities') identityTexts.mockReturnValue([]);
      return exported(core, format, request);
    };

    test('is recognised at home, and leaves out somebody who has withdrawn since', async () => {
      const core = study();
      const path = await made(core);
      expect(filesHolding(path, 'Stillwave identity').length > 0).toBe(kind !== 'from before identities');
      expect(await take(core, path)).toMatchObject({ sessions: [], existing: [1, 2, 3] });
      await core.call('safety.withdraw', { code: 'Anna-1' });
      const { warnings } = await take(core, path);
      expect(warnings.filter((text) => text.includes('who withdrew'))).toHaveLength(2);
      expect(await owners(core)).toEqual(['Ben-22']);
    });
  });

  test('anonymised, keeps one person’s visits together elsewhere and through a merge back, by identities that hold no code', async () => {
    const [home, away] = [study(), testCore()];
    for (const id of [1, 3, 2]) {
      const path = await exported(home, format, { anonymise: true, sessions: [id] });
      expect(identityTexts.mock.results.at(-1).value.join()).not.toMatch(/Anna|Ben/);
      await take(away, path);
    }
    const [first, second, third] = await owners(away);
    expect([first === third, first === second]).toEqual([true, false]);
    expect(await home.call('safety.merge', { path: away.folder })).toMatchObject({
      added: [],
      existingCount: 3,
    });
  });

  test('keeps a stopped session stopped', async () => {
    const [home, away] = [study(), testCore()];
    testDatabase(home.folder).exec("UPDATE sessions SET status = 'stopped' WHERE id = 2");
    await take(away, await exported(home, format));
    expect((await away.call('sessions.list')).map(({ status }) => status)).toEqual([
      'complete',
      'stopped',
      'complete',
    ]);
  });
});

test('annotations come back from CSV as they were', async () => {
  const texts = [
    'n/a',
    "'=x",
    '=x',
    'Note: x',
    'two\nlines',
    'a | b',
    ' padded ',
    'External: x',
    'Gap: none',
  ];
  const kinds = ['marker', 'manual', 'external'];
  const annotations = kinds.flatMap((kind, row) =>
    texts.map((text, at) => note(1 + 20 * row + at, text, kind)),
  );
  const [home, away] = [testCore(workspaceWith(visitOf('P01', 1, { annotations }))), testCore()];
  await take(away, await exported(home, 'csv', { sessions: [1] }));
  const [{ annotations: back, gaps }] = await away.call('sessions.list');
  expect([back.map(({ text }) => text), gaps]).toEqual([annotations.map(({ text }) => text), []]);
});
