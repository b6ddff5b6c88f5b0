// `npm run bench:recipes [-- RECIPE…]`: the whole nested evaluation of each recipe on DASPS, one person out at a time,
// from a cold cache. `--levels 4` asks for four classes. With `--tenfold` it takes 10 grouped folds, on DASPS and then on
// 230 people who are simulated from it.
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { cliJson } from '../../test/support/cli.js';
import { dataPath } from '../../test/support/data.js';
import { ensureBuilt, ROOT } from '../lib/checkout.js';
import { measuredCli } from './measured-cli.js';
import { megabytes } from './summary.js';
import { addTenfold } from './tenfold.js';

/** The labels of each recipe's paper, where they are not the self-ratings. */
const BY_HAMA = ['asymmetry-forest', 'microstate-svm', 'trait-forest'];

/** These need a rest, which DASPS lacks, so they run on eegmat: two classes, and no tenfold copy. */
const AFTER_REST = ['calibrated'];

const { values: flags, positionals } = parseArgs({
  options: { levels: { type: 'string', default: '2' }, tenfold: { type: 'boolean' } },
  allowPositionals: true,
});

ensureBuilt(process.execPath);
const folder = mkdtempSync(join(tmpdir(), 'stillwave-bench-'));
for (const name of ['dasps', 'eegmat']) await cliJson(join(folder, name), 'import', dataPath(`${name}.zip`));
if (flags.tenfold) addTenfold(join(folder, 'dasps'));
const all = readdirSync(join(ROOT, 'resources', 'recipes')).map((name) => name.replace('.json', ''));
for (const recipe of positionals.length > 0 ? positionals : all) {
  const needsRest = AFTER_REST.includes(recipe);
  if (needsRest && (flags.tenfold || flags.levels !== '2')) {
    console.log(`${recipe} is left out: it runs only on eegmat's two classes.`);
    continue;
  }
  const workspace = join(folder, needsRest ? 'eegmat' : 'dasps');
  const labels = needsRest ? 'condition' : BY_HAMA.includes(recipe) ? 'hama' : 'sam';
  for (const data of flags.tenfold ? ['measured', 'simulated'] : ['measured']) {
    for (const name of readdirSync(workspace))
      if (name.startsWith('feature-cache')) rmSync(join(workspace, name));
    const args = `--recipe ${recipe} --labels ${labels} --levels ${flags.levels} --data ${data}${flags.tenfold ? ' --folds 10' : ''}`;
    const { seconds, peakBytes, linesSec } = await measuredCli(workspace, 'evaluate', ...args.split(' '));
    const featuresSec = linesSec.get('Testing folds…') - linesSec.get('Computing features…');
    console.log(
      `${args}: ${seconds.toFixed(1)} s (features ${featuresSec.toFixed(1)} s), at most ${megabytes(peakBytes)}`,
    );
  }
}
rmSync(folder, { recursive: true });
