import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { importPaths } from '../../../src-main/import/run.ts';
import { ensureParticipant } from '../../../src-main/store/participants.ts';
import { readSamples } from '../../../src-main/store/samples.ts';
import { listSessions } from '../../../src-main/store/sessions.ts';
import { openWorkspace } from '../../../src-main/store/workspace.ts';
import { selectDataSet } from '../../../src-shared/analysis/evaluation/data-set.ts';
import { argMax, range, sum } from '../../../src-shared/numbers.ts';
import { dot } from '../../../src-shared/signal/statistics.ts';
import { trialsOf } from '../../../src-shared/study/session/trials.ts';
import { testDatabase } from '../../support/core.js';
import { folderWith } from '../../support/dasps-files.js';
import { daspsFile, dataPath, hasData } from '../../support/data.js';
import { temporaryFolder } from '../../support/folders.js';
import { largestError } from '../../support/reference.js';
import {
  DASPS_HAMA_BANDS,
  samLevel,
  gradedSamLevel,
  countLevels,
  cohortFigures,
} from '../../support/named.js';

describe.skipIf(!hasData)('dasps.zip', () => {
  let db, folder, result, sessions;
  const run = (path) => importPaths(db, { paths: [path] }, () => {}, new AbortController().signal);

  beforeAll(async () => {
    ({ db, folder } = openWorkspace(temporaryFolder()));
    result = await run(dataPath('dasps.zip'));
    sessions = listSessions(db);
  });
  afterAll(() => db.close());

  it('gives 23 sessions of twelve phases', () => {
    expect(result.warnings).toEqual([]);
    expect(sessions.map(({ participant, phases }) => [participant, phases.length])).toEqual(
      range(23).map((index) => [`S${String(index + 1).padStart(2, '0')}`, 12]),
    );
  });

  it('gives Tables III, IV and V of Baghdadi et al. 2019', () => {
    const { situations, hama, meanCv } = cohortFigures(sessions, DASPS_HAMA_BANDS);
    const published = [
      [7, 0, 16, 0],
      [12, 0, 11, 0],
      [9, 0, 14, 0],
      [14, 0, 7, 0],
      [8, 0, 15, 0],
      [7, 0, 16, 0],
    ];
    const quadrants = situations.map((situation) => Object.values(situation.quadrants));
    // Their row for situation 4 sums to 21 of 23: it omits the two ratings of high valence.
    const [lvla, hvla, lvha, hvha] = quadrants[3];
    expect(hvla + hvha).toBe(2);
    expect(quadrants.with(3, [lvla, 0, lvha, 0])).toEqual(published);

    expect([hama.before, hama.after].map(Object.values)).toEqual([
      [4, 6, 6, 7],
      [2, 5, 3, 13],
    ]);

    const truncated = (value) => Math.floor(100 * value) / 100;
    expect(
      situations.map(({ valence, arousal }) =>
        [valence.mean, valence.sd, arousal.mean, arousal.sd].map(truncated),
      ),
    ).toEqual([
      [2.13, 1.68, 6.13, 2.63],
      [3.43, 1.44, 5.13, 2.68],
      [1.86, 1.25, 6.04, 1.69],
      [3.86, 1.79, 4.3, 2.47],
      [3.3, 1.63, 5.95, 2.24],
      [2.26, 1.54, 6.3, 2.18],
    ]);
    expect([meanCv.valence, meanCv.arousal].map(truncated)).toEqual([0.58, 0.42]);
  });

  it('gives AF3 of S01 its check values', () => {
    const [af3Uv] = readSamples(db, sessions[0], { startSample: 0, sampleCount: 128 });
    expect(largestError(af3Uv.subarray(0, 3), [-1.52915, -1.38157, -2.48339])).toBeLessThan(1e-5);
  });

  it.each([
    ['valence', [2.13, 3.43, 1.87, 3.87, 3.3, 2.26]],
    ['arousal', [6.13, 5.13, 6.04, 4.3, 5.96, 6.3]],
  ])('has the mean %s of each situation', (item, expected) => {
    const means = range(6).map(
      (index) => sum(sessions.map((session) => trialsOf(session)[index].rating[item])) / 23,
    );
    expect(largestError(means, expected)).toBeLessThan(0.005);
  });

  it.each([
    ['sam', [156, 20, 10, 90]],
    ['sam-graded', [68, 74, 44, 90]],
    ['hama', [2, 5, 3, 13]],
    ['hama-before', [4, 6, 6, 7]],
  ])('has the counts of %s', (scheme, counts) => {
    expect(Object.values(countLevels(sessions, scheme, DASPS_HAMA_BANDS))).toEqual(counts);
  });

  it('has 44 trials on which the two SAM rules differ', () => {
    expect(
      sessions.flatMap(trialsOf).filter(({ rating }) => samLevel(rating) !== gradedSamLevel(rating)),
    ).toHaveLength(44);
  });

  it('leaves the name in the EDF headers out of the workspace', () => {
    expect(daspsFile('/S01.edf').includes('Givenname')).toBe(true);
    const stored = Buffer.concat(readdirSync(folder).map((name) => readFileSync(join(folder, name))));
    expect([stored.includes('S23'), stored.includes('Givenname')]).toEqual([true, false]);
  });

  it('finds the same sessions in the unpacked folder, and adds none', async () => {
    const files = unzipSync(readFileSync(dataPath('dasps.zip')), {
      filter: ({ name }) => /\.(mat|xlsx)$/.test(name),
    });
    expect(await run(folderWith(files))).toEqual({
      sessions: [],
      existing: result.sessions,
      warnings: ['23 sessions were already in the workspace, and not added again.'],
    });
    expect(listSessions(db)).toEqual(sessions);
  });
});

describe.skipIf(!hasData)('the raw DASPS files', () => {
  const run = (db, paths, dasps) => importPaths(db, { paths, dasps }, () => {}, new AbortController().signal);
  const only = (pattern) =>
    folderWith(unzipSync(readFileSync(dataPath('dasps.zip')), { filter: ({ name }) => pattern.test(name) }));

  it('are repaired, get their phases, and join the people of the preprocessed files', async () => {
    const db = testDatabase();
    ensureParticipant(db, 'S01');
    await run(db, [only(/S(01|03|11|12)\.edf|xlsx$/)]);
    await run(db, [only(/S(01|03|11|12)preprocessed|xlsx$/)]);
    const sessions = listSessions(db);
    const [raw, cleaned] = [sessions.slice(0, 4), sessions.slice(4)];
    for (const version of [raw, cleaned])
      expect(version.map(({ participant }) => participant)).toEqual(['DASPS-S01', 'S03', 'S11', 'S12']);
    expect(raw.map(({ phases }) => [phases.length, phases[2].startSample / 128])).toEqual([
      [12, 45],
      [12, 39.5],
      [12, 40],
      [12, 39],
    ]);
    const f7Uv = readSamples(db, raw[0], { startSample: 0, sampleCount: 3 })[1];
    expect(largestError(f7Uv, [4222.05, 4214.87, 4205.13])).toBeLessThan(0.01);
    expect(db.serialize().includes('Givenname')).toBe(false);

    // The last situation fits the authors' own cut of it best without any shift, which a wrong stride would miss.
    const slopesOf = (session, shift) =>
      readSamples(db, session, {
        startSample: session.phases[10].startSample + shift,
        sampleCount: 1920,
      }).map((values) => {
        const slopes = Float64Array.from(values.subarray(4), (value, at) => value - values[at]);
        const norm = Math.sqrt(dot(slopes, slopes));
        return slopes.map((slope) => slope / norm);
      });
    for (const index of raw.keys()) {
      const theirs = slopesOf(cleaned[index], 0);
      const fits = [-320, -64, -2, 0, 2, 64, 320].map((shift) =>
        sum(slopesOf(raw[index], shift).map((own, channel) => dot(own, theirs[channel]))),
      );
      expect(argMax(fits)).toBe(3);
    }

    const wanted = { scheme: 'sam', levels: 2, hamaBands: DASPS_HAMA_BANDS, includeCutShort: false };
    const both = selectDataSet(sessions, wanted);
    expect(both.sessions.map(({ session }) => session)).toEqual(cleaned);
    expect(both.warnings).toEqual([expect.stringContaining('Left out 4 raw sessions')]);
    expect(selectDataSet(raw, wanted).sessions).toHaveLength(4);
  });
});
