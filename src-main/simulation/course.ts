// One client's eight weekly visits, the last of them a week ago. Distress falls within and between attempts.
import type { Database } from 'better-sqlite3';
import type { ImportResult } from '../../src-shared/api/types.ts';
import { UserError } from '../../src-shared/errors.ts';
import { say, stock } from '../../src-shared/messages/message.ts';
import { clamp, range } from '../../src-shared/numbers.ts';
import { gaussian, seededRandom } from '../../src-shared/random.ts';
import { dayOf, daysAfter } from '../../src-shared/study/plan/days.ts';
import { EXPOSURE_SESSION, isExposure, type Step } from '../../src-shared/study/protocol/protocol.ts';
import type { Rung } from '../../src-shared/study/protocol/rung.ts';
import type { RunState } from '../../src-shared/study/run/run-state.ts';
import { formsOf } from '../../src-shared/study/session/forms.ts';
import type { Practice } from '../../src-shared/study/variables/ladder.ts';
import { isSimulatedPerson } from '../../src-shared/study/variables/roster.ts';
import { changeCourse } from '../roster/course.ts';
import { readPerson } from '../store/entries.ts';
import { findParticipant } from '../store/participants.ts';
import { headersOfPerson } from '../store/sessions.ts';
import { stampNow } from '../store/stamp.ts';
import { addWholeSession } from '../store/whole-session.ts';
import { simulatedSession } from './cohort.ts';

const CODE = 'SIM-C01';
const MONTAGE = { channels: ['O1', 'O2'], sampleRateHz: 128 };
const RUNGS = [
  ['Ask a stranger the time', 30, 'They will walk past me.'],
  ['Phone a shop with a question', 45, 'I will forget what to say.'],
  ['Return something at a counter', 60, 'The assistant will be annoyed.'],
  ['Give an opinion in a meeting', 75, 'They will see me blush, and laugh.'],
  ['Give a five-minute talk', 90, 'My mind will go blank.'],
] as const;
const LADDER = RUNGS.map(([title, expected], at): Rung => ({
  id: `simulated-${at + 1}`,
  title,
  expected,
  script: `Picture it in detail: ${title.toLowerCase()}.`,
  media: [],
}));
/** The rungs of each visit. The top one is left for the user. */
const VISITS = [[0], [0, 1], [1], [1, 2], [2], [2, 3], [3], [3]];
const RATING_COUNT = 5;

/** It is the same every time but for its dates, and is not added twice. */
export function addSimulatedCourse(db: Database, today = dayOf(new Date())): ImportResult {
  const result: ImportResult = { sessions: [], existing: [], warnings: [] };
  if (findParticipant(db, CODE)) {
    if (!isSimulatedPerson(readPerson(db, CODE), headersOfPerson(db, CODE)))
      throw new UserError(say`There is already a participant ${CODE}.`);
    return { ...result, existing: headersOfPerson(db, CODE).map(({ id }) => id) };
  }
  const [{ form, scale }] = formsOf({ protocol: EXPOSURE_SESSION });
  const random = seededRandom(77);
  const rating = (value: number): number => clamp(5 * Math.round((value + 3 * gaussian(random)) / 5), 0, 100);
  const practice: Practice[] = [];
  db.transaction(() => {
    VISITS.forEach((rungs, visit) => {
      const day = daysAfter(today, 7 * (visit - VISITS.length));
      const exposure = rungs.map((at) => {
        const [item, fear, expectation] = RUNGS[at];
        const earlierCount = VISITS.slice(0, visit)
          .flat()
          .filter((one) => one === at).length;
        const peak = fear * 0.78 ** earlierCount;
        return {
          item,
          expectation,
          expected: rating(1.1 * peak),
          likelihood: rating(80 * 0.6 ** earlierCount),
          ratings: range(RATING_COUNT).map((ask) => rating(peak * (ask === 0 ? 0.85 : 0.76 ** (ask - 1)))),
          cameTrue: Number(earlierCount === 0),
          outcome: earlierCount === 0 ? 'It was awkward for a moment.' : 'It went without trouble.',
          learned: earlierCount === 0 ? 'I can stay when it is awkward.' : 'It is less likely than it feels.',
        };
      });
      const { item: title, expected, ratings } = exposure.at(-1)!;
      const script = {
        [form]: scale.items.map(() => clamp(Math.round(2.2 - 0.2 * visit + 0.4 * gaussian(random)), 0, 3)),
        exposure,
        homework: `${title}, twice this week.`,
        sessionNote: 'Simulated participant.',
      };
      const alphaGainIn = (step: Step, { exposure: own, attempts }: RunState): number =>
        isExposure(step) ? 1 - exposure[attempts[step.unit] - 1].ratings[own!.ratingCount - 1] / 200 : 1;
      const design = {
        protocol: EXPOSURE_SESSION,
        montage: MONTAGE,
        size: 2,
        codePrefix: '',
        firstSeed: 3000,
        ladder: LADDER,
        person: () => ({ script, alphaGainIn }),
      };
      result.sessions.push(
        addWholeSession(db, {
          ...simulatedSession(design, visit + 1, 1),
          participant: CODE,
          startedAt: `${day}T10:00:00`,
        }),
      );
      if (visit < VISITS.length - 1)
        practice.push({
          id: `simulated-practice-${visit + 1}`,
          day: daysAfter(day, 3),
          title,
          expected,
          peak: rating(0.9 * ratings[1]),
          end: rating(ratings[3]),
        });
    });
    changeCourse(db, { code: CODE, rungs: LADDER, practice, removed: [] }, stampNow(db, stock('Simulated')));
  })();
  return result;
}
