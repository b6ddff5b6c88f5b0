import { expect, test } from 'vitest';
import { SIX_SITUATIONS } from '../../../src-shared/study/protocol/protocol.ts';
import { UNREVIEWED } from '../../../src-shared/study/session/reviewing.ts';
import { quadrantOf } from '../../../src-shared/study/variables/cohort.ts';
import { answer } from '../../support/exported.js';
import { toySession } from '../../support/toy-study.js';
import { DASPS_HAMA_BANDS, cohortFigures } from '../../support/named.js';

const rated = (id, valence, arousal, changes) =>
  toySession(id, {
    responses: [answer('sam', 1, 'valence', valence), answer('sam', 1, 'arousal', arousal)],
    ...changes,
  });
const cohort = (...sessions) => cohortFigures(sessions, DASPS_HAMA_BANDS);

test('the middle of a scale is low', () => {
  const ratings = [
    [5, 5],
    [6, 5],
    [5, 6],
    [6, 6],
  ];
  expect(ratings.map(([valence, arousal]) => quadrantOf({ valence, arousal }))).toEqual([
    'LVLA',
    'HVLA',
    'LVHA',
    'HVHA',
  ]);
});

test('each visit counts once, and an excluded one not even through its raw twin', () => {
  const twins = (id, changes) => [
    rated(id, 3, 8, { source: 'DASPS', preprocessed: true, ...changes }),
    rated(id + 10, 3, 8, { source: 'DASPS', participant: `P${id}` }),
  ];
  const found = cohort(
    ...twins(1),
    ...twins(2, { review: { ...UNREVIEWED, state: 'excluded' } }),
    rated(3, 1, 8),
    rated(4, 5, 2),
  );
  expect(found).toMatchObject({ sessionCount: 3, excludedCount: 1 });
  expect(found.situations).toMatchObject([
    { count: 3, valence: { mean: 3, sd: 2, cv: 2 / 3 }, quadrants: { LVLA: 1, LVHA: 2 } },
  ]);
  expect(found.disagreements).toMatchObject([{ sessionId: 1, trial: 1, sam: 'normal', graded: 'moderate' }]);
  expect(found.balance.map(({ scheme }) => scheme)).toEqual(['sam', 'sam-graded']);
});

test('situations in another order are not mixed, and one rating has no spread', () => {
  const protocol = { ...SIX_SITUATIONS, situations: SIX_SITUATIONS.situations.toReversed() };
  const { situations, meanCv } = cohort(rated(1, 2, 2), rated(2, 8, 8, { protocol }));
  expect(situations.map(({ valence }) => valence)).toEqual(
    [2, 8].map((mean) => ({ mean, sd: null, cv: null })),
  );
  expect(meanCv).toEqual({ valence: null, arousal: null });
});
