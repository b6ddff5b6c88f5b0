// `npm run results [-- FOLDER]`: runs every recipe the published way and on unseen people, and rewrites the table in
// docs/reference/results.md. With a folder it keeps its workspaces and finished runs there, and goes on where it stopped.
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pValueText } from '../src-shared/analysis/evaluation/verdict.ts';
import { cliJson } from '../test/support/cli.js';
import { dataPath, hasData } from '../test/support/data.js';
import { ensureBuilt, fail, ROOT } from './lib/checkout.js';

/** The published ways, by the letter that the page explains. */
const WAYS = {
  a: '--split epoch --folds 5',
  b: '--split epoch --folds 10 --select-on-all-rows',
  c: '--split participant --folds 10 --select-on-all-rows',
  d: '--split epoch --folds 10 --repeats 10',
};

/** Recipe, data, labels, levels, published accuracy and published way. */
const ROWS = [
  ['wavelet-knn', 'dasps', 'sam', 2, 80.3, 'a'],
  ['wavelet-knn', 'dasps', 'sam', 4, 73.6, 'a'],
  ['sparse-autoencoder', 'dasps', 'sam', 2, 83.5, 'a'],
  ['sparse-autoencoder', 'dasps', 'sam', 4, 74.6, 'a'],
  ['asymmetry-forest', 'dasps', 'hama', 2, 94.9, 'b'],
  ['asymmetry-forest', 'dasps', 'hama', 4, 92.74, 'b'],
  ['asymmetry-forest', 'dasps', 'sam', 2, 88.37, 'b'],
  ['asymmetry-forest', 'dasps', 'sam', 4, 79.86, 'b'],
  ['microstate-svm', 'dasps', 'hama', 2, 98, 'c'],
  ['microstate-svm', 'dasps', 'hama', 4, 98, 'c'],
  ['trait-forest', 'dasps', 'hama', 2, 87.69, 'c'],
  ['stress-power', 'eegmat', 'condition', 2, 94.55, 'd'],
  ['calibrated', 'eegmat', 'condition', 2],
  ['calibrated+eeg', 'eegmat', 'condition', 2],
  ['calibrated+heart', 'eegmat', 'condition', 2],
  ['baseline-relative', 'eegmat', 'condition', 2],
  ['baseline-relative', 'dasps', 'sam', 2],
  ['baseline-relative', 'dasps', 'hama', 2],
];

if (!hasData) fail('There is no dasps.zip. Set STILLWAVE_DATA to its folder.');
ensureBuilt(process.execPath);
const folder = process.argv[2] ? resolve(process.argv[2]) : mkdtempSync(join(tmpdir(), 'stillwave-results-'));
mkdirSync(folder, { recursive: true });

async function evaluate([recipe, data, labels, levels], flags) {
  const args = `--recipe ${recipe} --labels ${labels} --levels ${levels} ${flags}`.trim();
  const file = join(folder, `${data} ${args}.json`.replace(/[ -]+/g, '-'));
  if (!existsSync(file)) {
    const startMs = performance.now();
    writeFileSync(file, JSON.stringify(await cliJson(join(folder, data), 'evaluate', ...args.split(' '))));
    console.error(`${data} ${args}: ${Math.round((performance.now() - startMs) / 1000)} s`);
  }
  return JSON.parse(readFileSync(file, 'utf8'));
}

const percent = (rate) => (100 * rate).toFixed(1);

async function lineOf(row) {
  const [recipe, data, labels, levels, published, way] = row;
  const theirs = way && (await evaluate(row, WAYS[way]));
  const ours = await evaluate(row, '');
  const cells = [
    `\`${recipe}\``,
    `${data === 'dasps' ? 'DASPS' : 'eegmat'}, \`${labels}\`, ${levels}`,
    published ?? '',
    theirs ? `${percent(theirs.accuracy)} (${way})` : '',
    `${percent(ours.accuracy)} (${percent(ours.majorityRate)})`,
    `**${percent(ours.balancedAccuracy)}** (${ours.interval.map(percent).join('–')})`,
    pValueText(ours.pValue).replace(/^p (= )?/, ''),
  ];
  return `| ${cells.join(' | ')} |`;
}

for (const data of ['dasps', 'eegmat']) await cliJson(join(folder, data), 'import', dataPath(`${data}.zip`));
let table = '';
for (const row of ROWS) table += `${await lineOf(row)}\n`;

const page = join(ROOT, 'docs', 'reference', 'results.md');
writeFileSync(page, readFileSync(page, 'utf8').replace(/(?<=^\|---.*\n)(\|.*\n)*/m, table));
if (!process.argv[2]) rmSync(folder, { recursive: true });
