import * as fc from 'fast-check';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { learnerSchema, selectColumns } from '../../../src-shared/learning/estimator.ts';
import { CLASSIFIERS } from '../../../src-shared/learning/registry.ts';
import { anova, byClass } from '../../../src-shared/learning/selection/anova.ts';
import { innerFoldsOf, innerTestRows } from '../../../src-shared/learning/selection/inner-folds.ts';
import { selectionNoteSchema } from '../../../src-shared/learning/selection/notes.ts';
import { eliminationOrder } from '../../../src-shared/learning/selection/ridge-rfe.ts';
import { scalingOf, zScored } from '../../../src-shared/learning/selection/scaling.ts';
import { range, sum } from '../../../src-shared/numbers.ts';
import { seededRandom } from '../../../src-shared/random.ts';
import { largestError, largestRelativeError, reference } from '../../support/reference.js';

const given = reference('learning');
const expected = reference('learning/selection');
const ascending = (a, b) => a - b;

const setOf = (rows, labels, classCount = 2) => ({
  rows: rows.map((row) => Float64Array.from(row)),
  labels,
  classCount,
  groups: labels.map((_, row) => row % 3),
});

/** As in scripts/reference/learning/selection.py. */
function formula(rowCount, width, classCount) {
  const labels = range(rowCount).map((i) => (i % 7) % classCount);
  const rows = labels.map((label, i) =>
    range(width).map((j) => {
      const noise =
        Math.sin((i + 1) * (j + 2) * 0.731 + i * i * 0.37 + j * j) + 0.5 * Math.sin(i * i + (j % 3));
      return (noise + (j % 7 === 0 ? 0.3 * ((label + j) % classCount) : 0)) * (1 + (j % 5)) + j;
    }),
  );
  return setOf(rows, labels, classCount);
}

const power = (channel) => ({ name: `band-power.x.${channel}`, unit: 'µV²', channels: [channel] });
const other = (...channels) => ({ name: 'other', unit: '1', channels });
const inBand = (band) => ({ ...other(), band });

function select(training, selection, columns = Array.from(training.rows[0], () => other())) {
  const learner = learnerSchema.parse({ selection, classifier: { id: 'knn' } });
  const choice = selectColumns(training, columns, learner, seededRandom(1));
  for (const note of choice.notes) selectionNoteSchema.parse(note);
  return choice;
}

/** A letter per column: `s` tells the class, `w` hints at it, `n` is noise and `c` is constant. */
function planted(kinds) {
  const random = seededRandom(4);
  const labels = range(36).map((row) => row % 2);
  const valueOf = (kind, label) =>
    ({ s: 9 * label + random(), w: 0.4 * label + random(), n: random(), c: 0.1 })[kind];
  return setOf(
    labels.map((label) => [...kinds].map((kind) => valueOf(kind, label))),
    labels,
  );
}

afterEach(() => vi.restoreAllMocks());

describe.each(expected.wrappers)('with $classCount classes', ({ classCount, ...sklearn }) => {
  const { labels } = given.classifiers.find((one) => one.classCount === classCount);

  it('tests and describes channels as SciPy does', () => {
    const [note] = select(
      setOf(given.rows, labels, classCount),
      [{ id: 'channels' }],
      [...'ABACD'].map(power),
    ).notes;
    expect(note).toMatchObject({ test: classCount === 2 ? 't-test' : 'anova', unit: 'µV²' });
    sklearn.channels.forEach(({ pValue, boxes }, at) => {
      expect(note.channels[at].pValue / pValue).toBeCloseTo(1, 9);
      expect(note.channels[at].isChosen).toBe(pValue <= 0.05);
      expect(largestError(note.channels[at].boxes.flat(), boxes.flat())).toBeLessThan(1e-7);
    });
  });

  it('scores all 31 band subsets as scikit-learn does', () => {
    const training = setOf(given.rows.slice(0, 120), labels.slice(0, 120), classCount);
    const [{ subsets, chosen }] = select(training, [{ id: 'bands' }], [...'abcde'].map(inBand)).notes;
    expect(subsets).toHaveLength(31);
    for (const { bands, score } of subsets) expect(score).toBeCloseTo(sklearn.bands[bands.join('')], 10);
    expect(sklearn.bands[chosen.join('')]).toBe(Math.max(...Object.values(sklearn.bands)));
  });

  it('selects forward and recursively as scikit-learn does', () => {
    const training = formula(120, 16, classCount);
    expect(select(training, [{ id: 'forward' }]).kept).toEqual(sklearn.forward);
    expect(select(training, [{ id: 'recursive', step: 0 }]).kept).toEqual(sklearn.recursive);
    expect(select(training, [{ id: 'forward', maxCount: 1 }]).kept).toHaveLength(1);
  });
});

it.each(expected.tests)(
  'gives SciPy’s p for $rowCount rows of $classCount classes',
  ({ rowCount, classCount, pValues }) => {
    const { rows, labels } = formula(rowCount, 8, classCount);
    const found = range(8).map(
      (at) =>
        anova(
          byClass(
            rows.map((row) => row[at]),
            labels,
            classCount,
          ),
        ).pValue,
    );
    expect(largestRelativeError(found, pValues)).toBeLessThan(1e-9);
  },
);

it('tests samples without spread or difference, and declines what cannot be tested', () => {
  expect(anova([[1, 1], [], [2, 2]]).pValue).toBe(0);
  expect(
    anova([
      [1, 3],
      [0, 4],
    ]).pValue,
  ).toBe(1);
  expect(
    [
      [[1], [2]],
      [[1, 2], []],
      [[0.1, 0.1, 0.1], [0.1]],
    ].map(anova),
  ).toEqual([null, null, null]);
});

it.each(expected.ridge)(
  'ranks $rowCount x $width of $classCount classes as RFE(RidgeClassifier) does',
  ({ rowCount, width, classCount, alpha, order }) => {
    const raw = formula(rowCount, width, classCount);
    expect(eliminationOrder(zScored(raw, scalingOf(raw.rows)), alpha, 1)).toEqual(order.slice(0, -1));
    for (const count of [10, 60])
      expect(select(raw, [{ id: 'ridge-rfe', count, alpha }]).kept).toEqual(
        order.slice(-count).sort(ascending),
      );
  },
);

describe('channels', () => {
  const columns = [power('A'), power('B'), other('A'), other('B'), other('A', 'B'), other()];

  it('keeps the columns whose channels all pass, and can drop the tested ones', () => {
    expect(select(planted('scnnnn'), [{ id: 'channels' }], columns).kept).toEqual([0, 2, 5]);
    expect(select(planted('ssnnnn'), [{ id: 'channels', drop: true }], columns).kept).toEqual([2, 3, 4, 5]);
  });

  it('takes the best if none passes, and more only if no column is left', () => {
    expect(select(planted('nwnnnn'), [{ id: 'channels', alpha: 1e-30 }], columns).kept).toEqual([1, 3, 5]);
    const withPair = [...[...'ABC'].map(power), other('A', 'C'), other('A', 'B')];
    expect(select(planted('scnnn'), [{ id: 'channels', drop: true }], withPair).kept).toEqual([3]);
  });

  it('passes over undefined power and absent classes', () => {
    const training = setOf([[1], [NaN], [1], [3], [3]], [0, 0, 0, 2, 2], 3);
    expect(select(training, [{ id: 'channels' }], [power('A')]).notes[0].channels).toEqual([
      { name: 'A', pValue: 0, isChosen: true, boxes: [[1, 1, 1, 1, 1], null, [3, 3, 3, 3, 3]] },
    ]);
  });

  it('says when there is nothing to test or to keep', () => {
    expect(() => select(planted('s'), [{ id: 'channels' }])).toThrow('there are none');
    expect(() => select(planted('s'), [{ id: 'channels', drop: true }], [power('A')])).toThrow('leaves none');
  });
});

describe('searches', () => {
  it('give ties to the smaller subset, and leave columns without a band', () => {
    expect(select(planted('cssc'), [{ id: 'bands' }], [...[...'abc'].map(inBand), other()]).kept).toEqual([
      1, 3,
    ]);
    expect(select(planted('nsns'), [{ id: 'forward' }]).kept).toEqual([1]);
    expect(select(planted('cnsc'), [{ id: 'recursive' }]).kept).toEqual([2]);
  });

  it('refuse more than eight bands', () => {
    expect(() => select(planted('nnnnnnnnn'), [{ id: 'bands' }], [...'abcdefghi'].map(inBand))).toThrow(
      'have 9',
    );
  });

  it.each(['bands', 'forward', 'recursive'])(
    '%s keeps everything of one group, and uses its own judge',
    (id) => {
      const [training, columns] = [planted('sn'), [...'ab'].map(inBand)];
      expect(select({ ...training, groups: training.groups.map(() => 7) }, [{ id }], columns).kept).toEqual([
        0, 1,
      ]);
      const fit = vi.spyOn(CLASSIFIERS.knn, 'fit');
      select(training, [{ id, classifier: { id: 'knn', neighbours: 2 } }], columns);
      expect(new Set(fit.mock.calls.map(([, { neighbours }]) => neighbours))).toEqual(new Set([2]));
    },
  );

  it('eliminate a share each round, by importances where there are any', () => {
    const fit = vi.spyOn(CLASSIFIERS.knn, 'fit');
    CLASSIFIERS.knn.importances = ({ rows }) => range(rows[0].length);
    try {
      expect(select(planted('sccccccsc'), [{ id: 'recursive', step: 0.5 }]).kept).toEqual([7, 8]);
    } finally {
      delete CLASSIFIERS.knn.importances;
    }
    expect(fit.mock.calls.slice(0, 5).map(([{ rows }]) => rows[0].length)).toEqual([9, 5, 3, 2, 1]);
  });

  it('run in turn, and name places in the full row', () => {
    const columns = [power('A'), other('A'), power('B'), other('B'), other('B')];
    const steps = [
      { id: 'channels', drop: true },
      { id: 'ridge-rfe', count: 1 },
    ];
    expect(select(planted('cssns'), steps, columns).kept).toEqual([4]);
  });
});

describe('inner folds', () => {
  it('hold every row out once, in whole groups, and are never empty', async () => {
    const origins = fc.array(fc.tuple(fc.nat(6), fc.nat(2)), { minLength: 1, maxLength: 40 });
    await fc.assert(
      fc.property(origins, fc.integer({ min: 2, max: 5 }), (pairs, foldCount) => {
        const [groups, labels] = [0, 1].map((at) => pairs.map((pair) => pair[at]));
        const folds = innerTestRows({ groups, labels, classCount: 3 }, foldCount, seededRandom(1));
        const groupCount = new Set(groups).size;
        if (groupCount === 1) return folds.length === 0;
        expect(folds.filter((fold) => fold.length > 0)).toHaveLength(Math.min(foldCount, groupCount));
        expect(folds.flat().sort(ascending)).toEqual(range(pairs.length));
        return sum(folds.map((fold) => new Set(fold.map((row) => groups[row])).size)) === groupCount;
      }),
    );
  });

  it('spread a rare class over all folds', () => {
    const groups = range(48).map((row) => row % 12);
    const labels = groups.map((group) => (group < 3 ? 1 : 0));
    for (const seed of range(10)) {
      const folds = innerTestRows({ groups, labels, classCount: 2 }, 3, seededRandom(seed));
      expect(folds.map((fold) => [fold.length, sum(fold.map((row) => labels[row]))])).toEqual(
        range(3).map(() => [16, 4]),
      );
    }
  });

  it('scale without the rows they hold out', () => {
    const folds = innerFoldsOf(setOf([[1], [3], [1000]], [0, 1, 0]), 3, seededRandom(1));
    const { training, heldOut } = folds.find((fold) => fold.heldOut.groups[0] === 2);
    expect([...training.rows, ...heldOut.rows].map(([value]) => value)).toEqual([-1, 1, 998]);
  });
});
