// `npm run compare [FAMILY…]`: runs the Python reference tools and Stillwave on real DASPS signal, and compares them.
// `npm run compare -- --write [FAMILY…]`: runs the tools on synthetic signal, and writes what `npm test` compares with.
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { readDaspsMat } from '../../src-main/formats/dasps/mat.ts';
import { DEFAULT_TOLERANCE, loadFamilies, relativeError, thinned } from '../../test/reference/compare.js';
import { SYNTHETIC_INPUTS } from '../../test/reference/inputs.js';
import { daspsFile, hasData } from '../../test/support/data.js';
import { PYTHON } from '../../test/support/python.js';
import { fail, ROOT } from '../lib/checkout.js';
import { ensurePython } from '../lib/test-tools.js';

/** Input name, participant, first sample and length. */
const DASPS_PIECES = [
  ['second', 'S01', 0, 128],
  ['second', 'S17', 9000, 128],
  ['phase', 'S02', 0, 1920],
  ['phase', 'S17', 7 * 1920, 1920],
  ['session', 'S17', 0, 12 * 1920],
];

async function daspsSignals() {
  const signals = [];
  for (const [input, code, start, count] of DASPS_PIECES) {
    const block = await readDaspsMat(daspsFile(`/${code}preprocessed.mat`));
    const samples = block.map((channel) => Float64Array.from(channel.subarray(start, start + count)));
    signals.push({ ...SYNTHETIC_INPUTS[input], input, samples });
  }
  return signals;
}

function runTools(runs, signals) {
  const input = JSON.stringify({ runs, signals }, (_, value) =>
    value instanceof Float64Array ? [...value] : value,
  );
  const script = join(import.meta.dirname, 'run_cases.py');
  const { status, stdout } = spawnSync(PYTHON, [script], {
    input,
    stdio: ['pipe', 'pipe', 2],
    maxBuffer: 2 ** 30,
  });
  if (status !== 0) fail('The reference tools failed; see above.');
  return JSON.parse(stdout);
}

const { values: flags, positionals } = parseArgs({
  options: { write: { type: 'boolean' } },
  allowPositionals: true,
});
if ((await ensurePython()).length > 0) fail('The Python tools could not be installed.');
if (!flags.write && !hasData) fail('There is no dasps.zip. Set STILLWAVE_DATA to its folder.');

const families = Object.entries(await loadFamilies()).filter(
  ([name]) => positionals.length === 0 || positionals.includes(name),
);
const signals = flags.write
  ? Object.entries(SYNTHETIC_INPUTS).map(([input, signal]) => ({ ...signal, input }))
  : await daspsSignals();
const runs = Object.fromEntries(
  families.map(([family, cases]) => [
    family,
    Object.entries(cases).flatMap(([name, { inputs }]) =>
      signals.flatMap(({ input }, index) => (inputs.includes(input) ? [[name, index]] : [])),
    ),
  ]),
);
const results = runTools(runs, signals);

for (const [family, cases] of families) {
  const { madeWith, values } = results[family];
  if (flags.write) {
    const rounded = (value) => value && Number(value.toPrecision(10));
    const entries = runs[family].map(([name, index], run) => [
      `${name} on ${signals[index].input}`,
      thinned(values[run]).map(rounded),
    ]);
    const lines = [['madeWith', madeWith], ...entries].map((entry) =>
      entry.map((part) => JSON.stringify(part)).join(':'),
    );
    writeFileSync(
      join(ROOT, 'test', 'reference', 'values', `${family}.json`),
      `{\n${lines.join(',\n')}\n}\n`,
    );
    continue;
  }
  console.log(
    `\n${family}, against ${Object.entries(madeWith)
      .map((tool) => tool.join(' '))
      .join(', ')}`,
  );
  const errors = runs[family].map(([name, index], run) => [
    name,
    relativeError(Array.from(cases[name].compute(signals[index])), values[run]),
  ]);
  for (const [name, own] of Map.groupBy(errors, ([caseName]) => caseName)) {
    const worst = Math.max(...own.map(([, error]) => error));
    const limit = cases[name].liveTolerance ?? cases[name].tolerance ?? DEFAULT_TOLERANCE;
    if (!(worst <= limit)) process.exitCode = 1;
    console.log(
      `  ${worst <= limit ? 'ok  ' : 'FAIL'} ${name.padEnd(44)} ${worst.toExponential(1)} (limit ${limit.toExponential(0)})`,
    );
  }
}
