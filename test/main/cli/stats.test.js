import { execFileSync, spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { strFromU8, unzipSync } from 'fflate';
import { parseHTML } from 'linkedom';
import { describe, expect, test } from 'vitest';
import { paperOf } from '../../../src-shared/paper/write-up.ts';
import { cliJson, runCli } from '../../support/cli.js';
import { dataPath, hasData } from '../../support/data.js';
import { temporaryFolder } from '../../support/folders.js';
import { hasPython, PYTHON } from '../../support/python.js';
import { ask, differences, rowsOfCsv, studyOf } from '../../support/questions.js';
import { reference } from '../../support/reference.js';
import { isSlowRun } from '../../support/slow.js';
import { folderWith } from '../../support/study.js';

const words = (text) => text.split(' ');
const python = (script, ...args) =>
  JSON.parse(execFileSync(PYTHON, ['-c', script, ...args], { encoding: 'utf8' }));
const runR = (folder) => spawnSync('Rscript', ['analysis.R'], { cwd: folder, encoding: 'utf8' });

async function simulatedStudy() {
  const workspace = temporaryFolder();
  await cliJson(workspace, 'simulate', '--study');
  return { workspace, run: (text) => cliJson(workspace, ...words(text)) };
}

test('analyses are kept, go stale, follow a merge, hide with the groups, and are written up', async () => {
  const { workspace, run } = await simulatedStudy();
  const trial = await run('stats --outcome gad7 --between group --within visit');
  expect(trial).toMatchObject({
    analysis: 1,
    simulated: true,
    groups: ['Waiting list', 'Exposure'],
    tests: [{ outcome: 'gad7', test: 'mixed', n: 39 }],
  });
  expect(trial.tests[0].effect.interval[1]).toBeLessThan(0);
  const asymmetry = await run(
    'stats --outcome asymmetry --features asymmetry:forms=log-ratio+right-minus-left:only=alpha+ --against age --clean quality',
  );
  const [old, usual] = ['log-ratio', 'right-minus-left'].map((form) =>
    asymmetry.tests.find(({ outcome }) => outcome.includes(form)),
  );
  expect(usual.effect.value).toBeCloseTo(-old.effect.value, 9);
  expect([old.text, usual.text]).toEqual([
    expect.stringContaining('ln left − ln right'),
    expect.stringContaining('ln right − ln left'),
  ]);

  await run('withdraw SIM-S01 --yes');
  expect((await run('analyses')).map(({ stale }) => stale)).toEqual([true, true]);
  expect(await run('stats --analysis 1')).toMatchObject({ analysis: 1, tests: [{ n: 38 }] });
  const other = temporaryFolder();
  await cliJson(other, 'merge', workspace);
  await cliJson(other, 'plan', '--hide-groups');
  expect(await cliJson(other, 'analyses')).toMatchObject([{ id: 2, stale: true }]);
  expect((await runCli(other, words('stats --outcome gad7 --between group'))).stderr).toContain(
    'The groups are hidden',
  );

  const out = join(temporaryFolder(), 'paper');
  await cliJson(workspace, 'write-up', '--out', out);
  expect(readdirSync(out, { recursive: true }).map((name) => name.replaceAll('\\', '/'))).toEqual(
    expect.arrayContaining([
      'analysis.R',
      'results.csv',
      'data/analysis-2.csv',
      'data/codebook.csv',
      'figures/figure-1-flow.pdf',
      'figures/figure-2-course.svg',
    ]),
  );
  const text = strFromU8(unzipSync(readFileSync(join(out, 'paper.docx')))['word/document.xml']).replace(
    /<[^>]+>/g,
    '',
  );
  for (const part of [
    'THE DATA ARE SIMULATED',
    '4 channels at 256 Hz (84 sessions)',
    'cut into 1680 epochs of 1 s',
    'quality (',
    'Satterthwaite FE (1946)',
    'n = 38 people',
  ])
    expect(text).toContain(part);
  expect(text).not.toMatch(/SIM-S\d|Welch BL/);
  // 85 mm at 300 dpi, which the file states as 11,811 pixels to the metre.
  const png = readFileSync(join(out, 'figures', 'figure-2-course.png'));
  expect([png.readUInt32BE(16), png.readUInt32BE(png.indexOf('pHYs') + 4)]).toEqual([1004, 11811]);
  if (!hasPython) return;
  const script =
    'import sys, json, pypdfium2; page = pypdfium2.PdfDocument(sys.argv[1])[0]; print(json.dumps([page.get_width(), page.get_textpage().get_text_bounded()]))';
  expect(python(script, join(out, 'figures', 'figure-2-course.pdf'))).toEqual([
    241,
    expect.stringContaining('Week 8'),
  ]);
});

const SCIPY = `
import json, sys, numpy as np, pandas as pd
from scipy import stats
table = pd.read_csv(sys.argv[1]).sort_values("participant")
columns = [name for name in table if name.startswith("log-band-power")]
rest, sums = (table[table.condition == name][columns].to_numpy() for name in ["rest", "arithmetic"])
t = stats.ttest_rel(sums, rest)
fdr, limits = stats.false_discovery_control(t.pvalue), np.transpose(t.confidence_interval())
print(json.dumps([{"statistic": t.statistic[at], "pValue": t.pvalue[at], "pAdjusted": fdr[at], "effect": {"interval": list(limits[at])}} for at in range(len(columns))]))`;

test.skipIf(!hasData || !hasPython)(
  'on eegmat, rest against arithmetic equals SciPy on the exported table',
  async () => {
    const workspace = temporaryFolder();
    await cliJson(workspace, 'import', dataPath('eegmat.zip'));
    const path = join(temporaryFolder(), 'table.csv');
    writeFileSync(path, (await runCli(workspace, words('table --features band-power:log'))).stdout);
    const { tests } = await cliJson(
      workspace,
      ...words('stats --outcome log-band-power --within condition --correction fdr'),
    );
    expect(tests.map(({ n }) => n)).toEqual(Array(95).fill(18));
    expect(differences(tests, python(SCIPY, path), 1e-6)).toEqual([]);
  },
);

describe.runIf(isSlowRun)('the exported R script', () => {
  test.each(reference('inference').cases)('agrees on $name', ({ csv, question }) => {
    const study = studyOf(rowsOfCsv(csv));
    const { stdout, stderr } = runR(
      folderWith(
        Object.fromEntries(
          paperOf(study, [ask(study, question)], 1, parseHTML('<html></html>').document).files,
        ),
      ),
    );
    expect(stdout + stderr).toMatch(/All \d+ results agree/);
  });

  test('agrees on a whole study, and fails on a result that was changed', async () => {
    const { workspace, run } = await simulatedStudy();
    for (const question of [
      '--test describe --between group',
      '--outcome gad7 --test cronbach',
      '--outcome gad7 --within visit',
      '--outcome gad7 --between group --within visit --covariates baseline,sex',
      '--outcome log-band-power --against gad7 --correction fdr',
      '--outcome log-band-power --between group --correction cluster --permutations 200',
    ])
      await run(`stats ${question}`);
    const out = join(temporaryFolder(), 'paper');
    await cliJson(workspace, 'write-up', '--out', out);
    expect(runR(out).stdout).toMatch(/All \d+ results agree/);
    const path = join(out, 'data', 'analysis-3.csv');
    writeFileSync(path, readFileSync(path, 'utf8').replace(/,\d+\n/, ',21\n'));
    expect(runR(out).stderr).toContain('These results differ');
  });
});
