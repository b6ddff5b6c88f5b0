import { describe, expect, it } from 'vitest';
import { range } from '../../../src-shared/numbers.ts';
import { LEVELS } from '../../../src-shared/study/session/levels.ts';
import { bandsSchema, levelByBands, classIndex } from '../../../src-shared/study/variables/labels.ts';
import { ProtocolRun } from '../../support/protocol-run.js';
import { DASPS_HAMA_BANDS, samLevel, gradedSamLevel, countLevels } from '../../support/named.js';

const POINTS = range(9).map((index) => index + 1);
const SIGNS = { normal: '.', light: 'l', moderate: 'm', severe: 'S' };

/** A row per valence and a column per arousal, both from 1 to 9. */
const chart = (rule) =>
  POINTS.map((valence) => POINTS.map((arousal) => SIGNS[rule({ valence, arousal })]).join(''));

describe('SAM rules', () => {
  it('labels all 81 ratings under sam', () => {
    // prettier-ignore
    expect(chart(samLevel)).toEqual([
      '......SSS',
      '.....mSSS',
      '.....m...',
      '....lm...',
      '....l....',
      '.........',
      '.........',
      '.........',
      '.........',
    ]);
  });

  it('labels all 81 ratings under sam-graded', () => {
    // prettier-ignore
    expect(chart(gradedSamLevel)).toEqual([
      '....lmSSS',
      '....lmSSS',
      '....lmmmm',
      '....lmmmm',
      '....lllll',
      '.........',
      '.........',
      '.........',
      '.........',
    ]);
  });

  it('never gives a worse rating a milder label under sam-graded', () => {
    const rank = (valence, arousal) => LEVELS.indexOf(gradedSamLevel({ valence, arousal }));
    for (const valence of POINTS) {
      for (const arousal of POINTS) {
        expect(rank(Math.max(1, valence - 1), arousal)).toBeGreaterThanOrEqual(rank(valence, arousal));
        expect(rank(valence, Math.min(9, arousal + 1))).toBeGreaterThanOrEqual(rank(valence, arousal));
      }
    }
  });
});

describe('HAM-A bands', () => {
  it.each([
    ['normal', 0, 12],
    ['light', 13, 19],
    ['moderate', 20, 25],
    ['severe', 26, 56],
  ])('%s is %i to %i', (level, lowest, highest) => {
    const totals = range(57).filter((total) => levelByBands(total, DASPS_HAMA_BANDS) === level);
    expect(totals).toEqual(range(57).slice(lowest, highest + 1));
  });

  it('follows other bands, which must rise', () => {
    expect(levelByBands(17, { light: 18, moderate: 25, severe: 31 })).toBe('normal');
    expect(() => bandsSchema.parse({ light: 20, moderate: 20, severe: 26 })).toThrow('must start above');
  });
});

describe('counts', () => {
  const counts = ({ session }, scheme) => Object.values(countLevels([session], scheme, DASPS_HAMA_BANDS));

  it.each([
    ['sam', [4, 2, 2, 4]],
    ['sam-graded', [2, 2, 4, 4]],
    ['hama', [0, 0, 1, 0]],
    ['hama-before', [0, 1, 0, 0]],
  ])('of a whole visit under %s', (scheme, expected) => {
    expect(counts(new ProtocolRun().goTo(), scheme)).toEqual(expected);
  });

  it('leave out phases that were cut short, half a rating, and a missing form', () => {
    const run = new ProtocolRun().goTo('recall', 1).wait(9).send('pause');
    run.goTo('sam', 2).answer({ valence: 3 }).send('stop');
    expect(counts(run, 'sam')).toEqual([0, 0, 0, 2]);
    expect(counts(run, 'hama')).toEqual([0, 0, 0, 0]);
  });

  it('follow a corrected answer', () => {
    const run = new ProtocolRun().goTo('sam', 1).answer({ valence: 1, arousal: 9 });
    expect(counts(run, 'sam')).toEqual([0, 0, 0, 2]);
    expect(counts(run.answer({ arousal: 2 }), 'sam')).toEqual([2, 0, 0, 0]);
  });
});

it('joins the first two and the last two levels', () => {
  expect(LEVELS.map((level) => classIndex(level, 2))).toEqual([0, 0, 1, 1]);
  expect(LEVELS.map((level) => classIndex(level, 4))).toEqual([0, 1, 2, 3]);
});
