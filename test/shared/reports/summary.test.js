import { describe, expect, it } from 'vitest';
import { runJob } from '../../../src-shared/analysis/jobs/jobs.ts';
import { visitsOf } from '../../../src-shared/reports/course.ts';
import { FREE_RECORDING, labelledRecording } from '../../../src-shared/study/protocol/protocol.ts';
import { reversed } from '../../../src-shared/study/review/review.ts';
import { UNREVIEWED } from '../../../src-shared/study/session/reviewing.ts';
import { conditionResponse } from '../../../src-shared/study/session/trials.ts';
import { ProtocolRun } from '../../support/protocol-run.js';
import { hamaResponses, PART_SAMPLES, RATE_HZ, summarise, toneSession } from '../../support/summary.js';
import { contextOf, experimentOn, toyCohort, toySession } from '../../support/toy-study.js';

const sectionOf = (summary, title) => summary.sections.find((section) => section.title === title);
function columnOf({ columns, rows }, title) {
  const index = columns.findIndex((column) => column.title === title);
  return rows.map(({ cells }) => cells[index]?.text ?? cells[index]);
}
const badSpan = (startSample, sampleCount) => ({
  startSample,
  sampleCount,
  text: 'Bad',
  kind: 'manual',
  isBad: true,
});
const reviewed = (changes) => ({ review: { ...UNREVIEWED, ...changes } });

describe('usable signal', () => {
  it('leaves out gaps, bad spans, and seconds that are flat or lost on one channel', async () => {
    const session = toneSession({
      gaps: [{ startSample: PART_SAMPLES, sampleCount: 2 * RATE_HZ, reason: 'Lost' }],
      annotations: [badSpan(2 * PART_SAMPLES, 2.5 * RATE_HZ)],
    });
    session.samples[2].fill(4000, 3 * PART_SAMPLES + 10, 3 * PART_SAMPLES + 40);
    session.samples[0][4 * PART_SAMPLES + RATE_HZ + 5] = NaN;
    const [quality] = await runJob({ kind: 'quality', sessions: [session] }, contextOf([session]));
    expect(quality.phases.map(({ usableSec }) => usableSec)).toEqual([10, 8, 7.5, 9, 9]);
    expect(quality).toMatchObject({ share: 43.5 / 50, failedSec: { F3: 1, F4: 0, O1: 1 } });
  });

  it('is kept, and is worked out again only after a change that bears on it', async () => {
    const session = toneSession();
    session.samples[2].fill(4000, 10, 40);
    const kept = new Map();
    const { readSamples, report } = contextOf([session]);
    const check = async (changes) => {
      let isRead = false;
      const [quality] = await runJob(
        { kind: 'quality', sessions: [{ ...session, ...changes }] },
        {
          readSamples: (...args) => ((isRead = true), readSamples(...args)),
          readCache: async (keys) => keys.map((key) => kept.get(key) ?? null),
          writeCache: async (entries) => entries.forEach(({ key, values }) => kept.set(key, values)),
          report,
        },
      );
      return { quality, isRead };
    };
    const first = await check({});
    expect(first).toMatchObject({ isRead: true, quality: { share: 49 / 50 } });
    expect(await check({ participant: 'Other', ...reviewed({ note: 'A note' }) })).toEqual({
      ...first,
      isRead: false,
    });
    for (const changes of [
      reviewed({ badChannels: ['O1'] }),
      { annotations: [badSpan(0, 5)] },
      { phases: [] },
      { identity: { signal: 'other' } },
    ])
      expect((await check(changes)).isRead).toBe(true);
  });

  it('goes through the bad spans as often for many as for few', async () => {
    const passesFor = async (count) => {
      const annotations = Array.from({ length: count }, (_, at) => badSpan(150 * at, 3));
      let passCount = 0;
      const get = () => (passCount++, annotations);
      const session = Object.defineProperty(toneSession(), 'annotations', { get });
      await runJob({ kind: 'quality', sessions: [session] }, contextOf([session]));
      return passCount;
    };
    expect(await passesFor(40)).toBe(await passesFor(2));
  });

  it('is none when every channel is bad', async () => {
    const table = sectionOf(
      await summarise(toneSession(reviewed({ badChannels: ['F3', 'F4', 'O1'] }))),
      'Situations',
    );
    expect(columnOf(table, 'Usable')).toEqual(Array(5).fill('0%'));
    expect(columnOf(table, 'Alpha (µV²)')).toEqual(Array(5).fill(null));
  });
});

describe('figures', () => {
  it('gives power against the baseline, and asymmetry as right over left', async () => {
    const table = sectionOf(await summarise(toneSession()), 'Situations');
    expect(columnOf(table, 'Alpha (dB)')).toEqual(['0.0', '0.0', '+6.0', '0.0', '0.0']);
    expect(columnOf(table, 'Asymmetry')).toEqual(Array(5).fill(`+${Math.log(4).toFixed(2)}`));
    expect(columnOf(table, 'Label')).toEqual(['', 'Normal', 'Severe', 'Normal', 'Severe']);
    expect(table.notes.join(' ')).toMatch(/against the baseline.*ln F4 − ln F3/);
  });

  it('does not depend on what bad spans and bad channels hold', async () => {
    const marks = { annotations: [badSpan(1400, 300)], ...reviewed({ badChannels: ['F3'] }) };
    const spoiled = toneSession(marks);
    spoiled.samples[0].fill(0);
    spoiled.samples[1].fill(9000, 1400, 1700);
    const summary = await summarise(spoiled);
    expect(summary).toEqual(await summarise(toneSession(marks)));
    expect(columnOf(sectionOf(summary, 'Situations'), 'Asymmetry')).toEqual(Array(5).fill(null));
  });

  it('blanks a baseline with too little signal, and says what stands in for it', async () => {
    const table = sectionOf(
      await summarise(toneSession({ annotations: [badSpan(0, 6 * RATE_HZ)] })),
      'Situations',
    );
    expect(columnOf(table, 'Alpha (dB)')).toEqual([null, '−1.5', '+4.5', '−1.5', '−1.5']);
    expect(table.cautions[0]).toContain('too little usable signal in: Baseline');
    expect(table.notes.join(' ')).toContain('against the mean of the other rows');
  });

  it('gives µV² for a free recording, and the label of a labelled one', async () => {
    const short = { sampleCount: PART_SAMPLES, responses: [] };
    const free = await summarise(toneSession({ ...short, protocol: FREE_RECORDING, phases: [] }));
    expect(free.sections.map(({ title }) => title)).toEqual(['Session', 'Signal', 'Spectrum']);
    // A tone of amplitude A has power A²/2.
    expect(Number(columnOf(free.sections[1], 'Alpha (µV²)')[0]) / ((50 + 200 + 50) / 3)).toBeCloseTo(1, 1);
    const phases = [{ ...toneSession().phases[0], name: 'recording', trial: 1 }];
    const labelled = await summarise(
      toneSession({
        ...short,
        protocol: labelledRecording(10),
        phases,
        responses: [conditionResponse('Rest')],
      }),
    );
    expect(columnOf(labelled.sections[1], 'Label')).toEqual(['Rest']);
  });
});

describe('what happened', () => {
  it('tells a pause, a skip, a repeat and a stop apart', async () => {
    const run = new ProtocolRun().goTo('recitation', 1).wait(300).send('pause');
    run.goTo('recitation', 2).wait(300).send('skip');
    run.goTo('recall', 3).wait(300).send('repeat');
    const { session, sample } = run.goTo('recall', 4).send('stop');
    const samples = [0, 1, 2].map(() => Float32Array.from({ length: sample }, (_, i) => Math.sin(i)));
    const { cautions } = sectionOf(
      await summarise(toneSession({ ...session, samples, sampleCount: sample })),
      'Situations',
    );
    expect(cautions.slice(-5)).toEqual(
      [
        /skipped before their end: 2\. [^,]*$/,
        /cut short: 4\. [^,]*$/,
        /begun again: 1\. [^,]*$/,
        /attempt 2 of 2 counts: 3\./,
        /not begun: 2 of 6/,
      ].map((pattern) => expect.stringMatching(pattern)),
    );
  });

  it('counts gaps that touch as one', async () => {
    const gaps = [
      [0, 128],
      [128, 128],
      [512, 128],
    ].map(([startSample, sampleCount]) => ({ startSample, sampleCount, reason: 'Lost' }));
    expect(JSON.stringify(await summarise(toneSession({ gaps })))).toMatch(/"Gaps","2\b[^"]*3 s/);
  });
});

describe('answers', () => {
  const HAMA = 'Hamilton Anxiety Rating Scale';

  it('lists items, subscales and totals, and no total for an incomplete form', async () => {
    const whole = sectionOf(await summarise(toneSession()), HAMA);
    expect(whole.rows.slice(14).map(({ cells }) => cells)).toEqual([
      ['Psychic', '7', '14', '+7'],
      ['Somatic', '7', '14', '+7'],
      ['Total', '14', '28', '+14'],
      ['Level', 'Light', 'Severe', ''],
    ]);
    const partial = sectionOf(
      await summarise(toneSession({ responses: hamaResponses('hamaBefore', 1).slice(1) })),
      HAMA,
    );
    expect(columnOf(partial, 'HAM-A before')).toEqual([null, ...Array(13).fill('1'), ...Array(4).fill(null)]);
  });

  it('marks corrections and overrides with their reasons, but not what was undone', async () => {
    const answer = (trial, before, after) => [
      { kind: 'answer', form: 'sam', trial, attempt: 1, item: 'arousal', before, after },
    ];
    const history = [
      { action: 'edit', edits: answer(2, 3, 9), reason: 'Wrong key' },
      { action: 'edit', edits: answer(1, 1, 5), reason: 'Misread' },
      { action: 'undo', edits: reversed(answer(1, 1, 5)), reason: '' },
      {
        action: 'edit',
        edits: [{ kind: 'label', target: '3', before: null, after: 'light' }],
        reason: 'Tearful',
      },
    ];
    const summary = await summarise(toneSession(reviewed({ overrides: { 3: 'light' } })), { history });
    expect(columnOf(sectionOf(summary, 'Situations'), 'Label')).toEqual([
      '',
      'Normal',
      'Severe*',
      'Light†',
      'Severe',
    ]);
    expect(sectionOf(summary, 'Changes in review').text.split('\n')).toEqual([
      'Situation 2: arousal was corrected from 3 to 9. Reason: Wrong key',
      'Situation 3: the label was overridden, to light. Reason: Tearful',
    ]);
  });
});

describe('the course over visits', () => {
  const session = toneSession();
  const other = (id, changes) => ({ ...session, id, ...changes });

  it('is by date, of the same person and kind of data', async () => {
    const sessions = [
      session,
      other(2, { startedAt: '2026-01-10T12:00:00Z', responses: hamaResponses('hamaBefore', 3) }),
      other(3, { dataKind: 'simulated' }),
      other(4, { participant: 'Someone else' }),
      other(5, reviewed({ state: 'excluded' })),
    ];
    const table = sectionOf(await summarise(session, { sessions }), 'Course over visits');
    expect(columnOf(table, 'HAM-A before')).toEqual(['42', '14']);
    expect(columnOf(table, 'Mean arousal')).toEqual([null, '5.0']);
  });

  it('leaves out a session that was stopped at its consent', () => {
    const { responses } = new ProtocolRun().answer({ given: 1 }).send('stop').session;
    expect(visitsOf(session, [other(2, { responses, sampleCount: 0, phases: [] })])).toEqual([session]);
  });

  it('counts the raw and the cleaned copy of a DASPS visit once', () => {
    const copies = [other(1, { source: 'DASPS' }), other(2, { source: 'DASPS', preprocessed: true })];
    for (const copy of copies) expect(visitsOf(copy, copies)).toEqual([copy]);
  });
});

it('gives a model’s estimate with its standing, or the reason why there is none', async () => {
  const cohort = toyCohort(6);
  const model = await runJob({ kind: 'train', experiment: experimentOn(cohort) }, contextOf(cohort));
  const sectionFor = async (session) => {
    const job = { kind: 'estimates', name: 'Mine', model, session, companions: [] };
    return sectionOf(
      await summarise(session, { estimates: await runJob(job, contextOf([session])) }),
      'Model estimate',
    );
  };
  // Each situation three times as long, so that it has enough signal.
  const toy = toySession(1);
  const known = await sectionFor({
    ...toy,
    startedAt: null,
    sampleCount: 3 * toy.sampleCount,
    samples: toy.samples.map((values) =>
      Float32Array.from({ length: 3 * 2048 }, (_, i) => values[512 * Math.floor(i / 1536) + (i % 512)]),
    ),
    phases: toy.phases.map((phase) => ({ ...phase, startSample: 3 * phase.startSample, sampleCount: 1536 })),
    annotations: [badSpan(3 * 1536, 1200)],
  });
  expect(columnOf(known, 'Estimate')).toEqual([
    'Normal or light',
    'Moderate or severe',
    'Normal or light',
    null,
  ]);
  expect(known.notes[0]).toContain('“Mine”. Validated.');
  expect(known.cautions.join(' ')).toContain('trained on this participant');
  expect((await sectionFor(toneSession())).cautions[0]).toMatch(/no estimate.*lacks: AF3/);
});
