import { expect, test } from 'vitest';
import { flowFigure } from '../../../src-shared/figures/flow-figure.ts';
import { svgOf } from '../../../src-shared/figures/svg.ts';
import { wordAll } from '../../../src-shared/messages/wording.ts';
import { range, sum } from '../../../src-shared/numbers.ts';
import { seededRandom } from '../../../src-shared/random.ts';
import { planSchema } from '../../../src-shared/study/plan/plan.ts';
import { flowOf, totalOfReasons } from '../../../src-shared/study/progress/flow.ts';
import { dueThisWeek, progressOf } from '../../../src-shared/study/progress/schedule.ts';
import { UNREVIEWED } from '../../../src-shared/study/session/reviewing.ts';
import { NO_ROSTER, STAGES } from '../../../src-shared/study/variables/roster.ts';
import { FORMS, PLAN } from '../../support/study.js';

const plan = planSchema.parse({
  ...PLAN,
  visits: [...PLAN.visits, { name: 'Late', protocol: 'forms', fromDay: 60, toDay: 70 }],
});
const person = (code, entries = []) => ({
  code,
  createdAt: '2024-01-01T12:00:00',
  entries: [['@stage', '', 'enrolled'], ...entries],
});
let lastId = 0;
const session = (visitName, day, changes = {}) => ({
  id: ++lastId,
  participant: 'P1',
  visitName,
  startedAt: `${day}T23:30:00`,
  status: 'complete',
  dataKind: 'measured',
  protocol: FORMS,
  sampleCount: 1,
  phases: [],
  review: UNREVIEWED,
  responses: range(changes.answerCount ?? 7).map((at) => ({
    form: 'gad7',
    trial: null,
    attempt: 1,
    item: String(at + 1),
    value: 1,
  })),
  ...changes,
});
const progress = (today, sessions, entries, changes) =>
  progressOf(
    { sessions, roster: { ...NO_ROSTER, plan: { ...plan, ...changes }, people: [person('P1', entries)] } },
    today,
  );
const statesOn = (...given) =>
  progress(...given)[0]
    .visits.map(({ state }) => state)
    .join(' ');

// 25 and 31 days after 10 February 2024, a leap year, are 6 and 12 March.
const first = session('pre', '2024-02-10');

test.each([
  ['2024-03-05', 'done planned planned'],
  ['2024-03-06', 'done due planned'],
  ['2024-03-12', 'done due planned'],
  ['2024-03-13', 'done overdue planned'],
])('a window holds its first and last day (%s)', (today, states) =>
  expect(statesOn(today, [first])).toBe(states),
);

test('days count from the first visit, or from enrolment if the plan says so', () => {
  expect(statesOn('2024-06-01', [])).toBe('due planned planned');
  expect(statesOn('2024-01-28', [], [], { daysFrom: 'enrolment' })).toBe('overdue due planned');
  expect(statesOn('2024-01-28', [], [['@enrolledOn', '', '2024-01-28']], { daysFrom: 'enrolment' })).toBe(
    'due planned planned',
  );
});

test('missed, incomplete, excluded, repeated and dropped out', () => {
  const on = (...given) => statesOn('2024-03-20', ...given);
  expect(on([first], [['@missed', 'visit Post', 'Ill']])).toBe('done missed planned');
  expect(on([first, session('Late', '2024-03-19')])).toBe('done missed done');
  expect(on([first], [['@stage', '', 'dropped-out']])).toBe('done none none');
  expect(on([first, session('Post', '2024-03-07', { status: 'stopped' })])).toBe('done incomplete planned');
  expect(on([first, session('Post', '2024-03-07', { review: { ...UNREVIEWED, state: 'excluded' } })])).toBe(
    'done overdue planned',
  );
  const short = session('Post', '2024-03-07', { answerCount: 5 });
  expect(progress('2024-03-20', [first, short])[0].visits[1]).toMatchObject({
    state: 'incomplete',
    missingCount: 2,
  });
  expect(on([first, short, session('Post', '2024-03-08')])).toBe('done done planned');
});

test('this week is today and the six days after it', () => {
  const dueOn = (today) => dueThisWeek(progress(today, [first]), today).map(({ visit }) => visit.name);
  expect([dueOn('2024-02-28'), dueOn('2024-02-29'), dueOn('2024-05-01')]).toEqual([[], ['Post'], ['Post']]);
});

test('in any study, the flow accounts for everybody once', () => {
  for (const seed of range(50)) {
    const random = seededRandom(seed);
    const pick = (all) => all[Math.floor(random() * all.length)];
    const people = range(1 + seed).map((at) =>
      person(`P${at}`, [
        ['@stage', '', pick(STAGES)],
        ['@reason', '', pick(['a', 'A', 'b'])],
        ['group', '', pick(['Exposure', 'control', 'Other', null])],
      ]),
    );
    const sessions = people.flatMap(({ code }) =>
      plan.visits.flatMap(({ name }) =>
        random() < 0.5 ? session(name, '2024-02-01', { participant: code }) : [],
      ),
    );
    const withdrawn = range(seed % 4).map(() =>
      pick([
        { wasEnrolled: false, isAllocated: false, group: null },
        { wasEnrolled: true, isAllocated: false, group: null },
        { wasEnrolled: true, isAllocated: true, group: 'Control' },
      ]),
    );
    const roster = {
      ...NO_ROSTER,
      plan,
      people,
      withdrawn: withdrawn.map((one) => ({ ...one, isSimulated: false })),
    };
    const flow = flowOf(roster, progressOf({ roster, sessions }, '2024-03-01'));
    expect(flow.screenedCount).toBe(people.length + withdrawn.length);
    expect(
      flow.inScreeningCount +
        totalOfReasons(flow.excluded) +
        flow.withdrewUnenrolledCount +
        flow.enrolledCount,
    ).toBe(flow.screenedCount);
    expect(flow.unallocated.count + flow.allocatedCount).toBe(flow.enrolledCount);
    for (const arm of flow.arms)
      expect(
        sum([
          arm.completedCount,
          arm.ongoingCount,
          arm.missedLastCount,
          totalOfReasons(arm.droppedOut),
          arm.withdrewCount,
        ]),
      ).toBe(arm.count);
  }
});

test('a reason stays text in the figure', () => {
  const roster = {
    ...NO_ROSTER,
    plan,
    people: [
      person('P1', [
        ['@stage', '', 'excluded'],
        ['@reason', '', 'Age <18 & "ill"'],
      ]),
    ],
  };
  const figure = wordAll(flowFigure(flowOf(roster, progressOf({ roster, sessions: [] }, '2024-03-01'))));
  expect(svgOf('Trial', figure)).toContain('Age &#60;18 &#38; &#34;ill&#34; (n = 1)');
});
