import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { ratingRows } from '../../../src-main/formats/ratings/rows.ts';
import { readSetup, setupTexts } from '../../../src-main/formats/study/setup.ts';
import { addWholeSession } from '../../../src-main/store/whole-session.ts';
import { selectDataSet } from '../../../src-shared/analysis/evaluation/data-set.ts';
import { measureSession } from '../../../src-shared/analysis/measures/measures.ts';
import { wordAll } from '../../../src-shared/messages/wording.ts';
import { summaryOf } from '../../../src-shared/reports/summary.ts';
import { labelledRecording, PROTOCOLS } from '../../../src-shared/study/protocol/protocol.ts';
import { applyEdit } from '../../../src-shared/study/review/apply-edit.ts';
import { withEventCodes } from '../../../src-shared/study/session/events.ts';
import { begunStepsOf } from '../../../src-shared/study/session/timed-steps.ts';
import { testCore, testDatabase } from '../../support/core.js';
import { note, phase } from '../../support/exported.js';
import { temporaryFolder } from '../../support/folders.js';
import { arithmeticVisit, ownVisit, traitVisit } from '../../support/protocol-visits.js';
import { DASPS_HAMA_BANDS, staiTotalOf, staiCutoffs, staiRangesText } from '../../support/named.js';

const WANTED = { levels: 2, hamaBands: DASPS_HAMA_BANDS, includeCutShort: false };

describe('labels', () => {
  it('gives the published STAI classes from the published mean and SD', () => {
    const totals = [45.37 - 10.98, 45.37, 45.37 + 10.98];
    expect(staiRangesText(staiCutoffs('stai', 3, totals))).toBe('low 20–40, medium 41–50, high 51–80');
    expect(staiRangesText(staiCutoffs('stai', 2, totals))).toBe('low 20–45, high 46–80');
  });

  const visits = [30, 40, 41, 49, 80].map((total, index) =>
    traitVisit(total, { id: index + 1, participant: `P${index}` }),
  );
  const labelsOf = (sessions, wanted) =>
    selectDataSet(sessions, { ...WANTED, ...wanted }).sessions.map(({ segments }) => segments[0].label);

  it('cuts at the mean of the sessions trained on, a total at the mean being low', () => {
    expect(visits.map(staiTotalOf)).toEqual([30, 40, 41, 49, 80]);
    expect(labelsOf(visits, { scheme: 'stai' })).toEqual([0, 0, 0, 1, 1]);
    const excluded = { ...visits[4], review: { ...visits[4].review, state: 'excluded' } };
    expect(labelsOf(visits.with(4, excluded), { scheme: 'stai' })).toEqual([0, 0, 1, 1]);
    expect(labelsOf(visits, { scheme: 'stai-fixed', levels: 3 })).toEqual([0, 0, 1, 1, 2]);
  });

  it('refuses what cannot be cut', () => {
    expect(() => labelsOf(visits, { scheme: 'stai', levels: 4 })).toThrow('2 or 3 levels');
    expect(() => labelsOf([visits[0]], { scheme: 'stai' })).toThrow('too few or too alike');
  });

  it('follows a corrected STAI answer, and gives no class without one', () => {
    const edit = { kind: 'answer', form: 'staiTrait', trial: null, attempt: 1, item: '40', before: 1 };
    expect(staiTotalOf(applyEdit(visits[1], { ...edit, after: 2 }))).toBe(41);
    expect(staiTotalOf(applyEdit(visits[1], { ...edit, after: null }))).toBe(null);
  });

  it('takes the conditions of a lab’s own steps, each block as a trial', () => {
    const { selection, sessions } = selectDataSet([ownVisit()], { ...WANTED, scheme: 'condition' });
    expect(selection.classes).toEqual(['music', 'quiet']);
    expect(sessions[0].segments.map(({ label }) => label)).toEqual([1, 1, 0, 0, 0, 0]);
    expect(new Set(sessions[0].segments.map(({ trialKey }) => trialKey)).size).toBe(6);
  });

  it('tells a resumed step from the next of its name', () => {
    const phases = [phase('rest', null, 0, 10, { complete: false }), phase('rest', null, 20, 10)];
    const startsOf = (annotations) =>
      begunStepsOf({ ...ownVisit(), phases, annotations }).map((one) => one.phase.startSample);
    expect(startsOf([])).toEqual([20]);
    expect(startsOf(withEventCodes(ownVisit().protocol, [note(10, 'Rest skipped', 'event')]))).toEqual([
      0, 20,
    ]);
  });
});

describe('the summary', () => {
  async function summarised(session, sessions = []) {
    const readSamples = async (_, { startSample, sampleCount }) =>
      session.samples.map((one) => one.slice(startSample, startSample + sampleCount));
    const measures = await measureSession(session, { readSamples, report: () => undefined });
    const summary = wordAll(summaryOf({ session, sessions, history: [], bands: DASPS_HAMA_BANDS, measures }));
    const rowsOf = (title) =>
      summary.sections.find((one) => one.title === title).rows.map(({ cells }) => cells);
    return { ...summary, rowsOf };
  }

  it('has a row per block, with power against rest, and a caution if the disclosure is owed', async () => {
    const session = arithmeticVisit();
    const { rowsOf, cautions } = await summarised(session);
    const [, rest, control, stress] = rowsOf('Blocks');
    // Answers take 1.5 s and feedback 1 s, in blocks of 10 s. The limit is 10% below 1.5 s, so three run out at first.
    expect(control.slice(0, 6)).toEqual(['Control, level 1', '4', '50%', '', '1.50', '']);
    expect(stress.slice(0, 6)).toEqual(['Stress, level 1', '4', '0%', '4', null, '1.38']);
    // Under stress the sine has half its amplitude.
    expect([rest[7], Math.round(-stress[7].replace('−', '-'))]).toEqual(['0.0', 6]);
    expect(cautions.join()).not.toContain('fictitious');
    const untold = { ...session, responses: session.responses.filter(({ form }) => form !== 'disclosure') };
    expect((await summarised(untold)).cautions.join()).toContain('fictitious');
  });

  it('shows STAI and demographics, and no HAM-A', async () => {
    const { rowsOf, sections } = await summarised(traitVisit(51));
    expect(rowsOf('State-Trait Anxiety Inventory, form Y-2 (trait)').slice(-2)).toEqual([
      ['Total', '51'],
      ['Class', 'High'],
    ]);
    expect(sections[1].facts).toEqual([
      ['Age (years)', '37'],
      ['Gender', 'Woman'],
    ]);
    expect(JSON.stringify(sections)).not.toContain('HAM-A');
  });

  it('scores a lab’s own questionnaire by its mean, over repeats and visits', async () => {
    const { rowsOf } = await summarised(ownVisit(), [
      ownVisit({ id: 2, startedAt: '2026-04-01T09:00:00.000Z' }),
    ]);
    expect(rowsOf('Worry scale').slice(-3)).toEqual([
      ['Mind', '3.50'],
      ['Mean', '2.67'],
      ['Band', 'Raised'],
    ]);
    expect(
      rowsOf('Situations')
        .map(([title]) => title)
        .sort(),
    ).toEqual(['1. Slow', '2. Fast', '3. Slow', '4. Fast', 'Rest (1)', 'Rest (2)']);
    expect(rowsOf('Course over visits').map((cells) => cells[2])).toEqual(['2.67', '2.67']);
  });
});

describe('exports', () => {
  function study() {
    const folder = temporaryFolder();
    const db = testDatabase(folder);
    for (const visit of [traitVisit(51), arithmeticVisit(), ownVisit()])
      addWholeSession(db, { ...visit, uid: visit.protocol.id, participant: visit.protocol.id });
    return testCore(folder);
  }

  it.each(['edf', 'bdf', 'bids'])('gives back every protocol from %s', async (format) => {
    const [from, to, path] = [study(), testCore(), join(temporaryFolder(), 'out')];
    await from.call('export.run', { format, path });
    await to.call('import.run', { paths: [path] });
    const essence = async (core) =>
      Object.fromEntries(
        (await core.call('sessions.list')).map(({ protocol, phases, annotations, responses }) => [
          protocol.id,
          { protocol, phases, annotations, responses: new Set(responses) },
        ]),
      );
    expect(await essence(to)).toEqual(await essence(from));
  });

  it.each([...PROTOCOLS, labelledRecording(2.5), labelledRecording(100_000)])(
    'carries $id in the setup',
    (protocol) => {
      expect(readSetup(setupTexts({ ...traitVisit(20), protocol })).protocol).toEqual(protocol);
    },
  );

  it('puts forms and problems in the ratings table', () => {
    const [names, ...rows] = ratingRows([traitVisit(51), arithmeticVisit(), ownVisit()], DASPS_HAMA_BANDS);
    const records = rows.map((row) => Object.fromEntries(names.map((name, index) => [name, row[index]])));
    expect(records[0]).toMatchObject({
      stai_trait_total: 51,
      stai_trait_band: 'high',
      demographics_gender: 'Woman',
      notes: null,
    });
    expect(records.find((one) => one.problem_mode === 'control')).toMatchObject({
      problem_level: 1,
      problem_response_s: 1.5,
      disclosure: 'given',
    });
    expect(records.at(-1)).toMatchObject({
      trial: 4,
      worry_subscale_mind: 3.5,
      worry_band: 'raised',
      after_piece_mean: 4 / 3,
    });
  });

  it('leaves demographics out of an anonymised data set, and keeps the problems', async () => {
    const [core, plain, hidden] = [study(), join(temporaryFolder(), 'out'), join(temporaryFolder(), 'out')];
    await core.call('export.run', { format: 'bids', path: plain });
    await core.call('export.run', { format: 'bids', path: hidden, anonymise: true });
    const textOf = (folder) =>
      readdirSync(folder, { recursive: true, withFileTypes: true })
        .filter((one) => one.isFile())
        .map((one) => readFileSync(join(one.parentPath, one.name), 'latin1'))
        .join();
    expect(readFileSync(join(plain, 'phenotype/demographics_ses-01.tsv'), 'utf8')).toContain('37\tWoman');
    expect(readFileSync(join(hidden, 'phenotype/stai_trait_ses-01.tsv'), 'utf8')).toContain('51\thigh');
    expect(textOf(hidden)).not.toMatch(/Woman|demographics\/age/);
    expect(textOf(hidden)).toContain('problem/stress level 1');
  });

  it('refuses the DASPS layout with a reason', async () => {
    await expect(
      study().call('export.run', { format: 'dasps', path: join(temporaryFolder(), 'out') }),
    ).rejects.toThrow('“Arithmetic stress”, has no situations');
  });
});
