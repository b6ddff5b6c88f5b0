import { expect, test } from 'vitest';
import { range } from '../../../src-shared/numbers.ts';
import { valuesOf, withFile } from '../../support/memory-files.js';

const HEADER = 'timestamps,TP9,AF7,AF8,TP10,Right AUX';
const ROWS = range(600).map((at) => [(1000 + at / 256).toFixed(3), at, 1.5, 2.5, 3.5, 0].join(','));

test.each([
  ['a row of units', ['s,uV,uV,uV,uV,uV', ...ROWS]],
  ['a row of dashes', [',-,-,-,-,-', ...ROWS]],
  ['a total', [...ROWS, 'Total,179700,900,1500,2100,0']],
  ['a note among the samples', ROWS.toSpliced(300, 0, 'eyes closed here')],
])('%s is no sample, and is reported', (_, rows) =>
  withFile({ name: 'muse.csv', bytes: `${[HEADER, ...rows].join('\n')}\n` }, (file) => {
    expect(valuesOf(file, 0)).toEqual(range(600));
    expect([file.gaps, file.warnings]).toEqual([[], ['Left out 1 line of text among the samples.']]);
  }),
);
