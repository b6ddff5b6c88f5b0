// `npm run bench [-- --json] [NAME…]`: times Stillwave and a Python tool on the same real data, each on one core, warm
// and as medians, and checks that their answers agree. On a busy machine, `--cpu-time` counts processor time instead.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { hasData } from '../../test/support/data.js';
import { PYTHON } from '../../test/support/python.js';
import buildNative from '../lib/build-native.js';
import { fail } from '../lib/checkout.js';
import { ensurePython } from '../lib/test-tools.js';

const NAMES = ['features', 'microstates', 'svm', 'forest', 'rfe', 'permutation', 'clusters', 'edf', 'heart'];

const { values: flags, positionals } = parseArgs({
  options: { json: { type: 'boolean' }, 'cpu-time': { type: 'boolean' } },
  allowPositionals: true,
});
const unknown = positionals.find((name) => !NAMES.includes(name));
if (unknown) fail(`There is no benchmark "${unknown}". Choose from: ${NAMES.join(', ')}.`);
if (!hasData) fail('There is no dasps.zip. Set STILLWAVE_DATA to its folder.');
if ((await ensurePython()).length > 0) fail('The Python tools could not be installed.');
await buildNative();

function nowSec() {
  const { user, system } = process.cpuUsage();
  return flags['cpu-time'] ? (user + system) / 1e6 : performance.now() / 1000;
}

/** `warmUp` is the work itself, unless a smaller piece is given. */
async function timed(work, { runs = 3, warmUp = work } = {}) {
  await warmUp();
  const times = [];
  let answer;
  while (times.length < runs) {
    const startSec = nowSec();
    answer = await work();
    times.push(nowSec() - startSec);
  }
  return { seconds: times.sort((a, b) => a - b)[runs >> 1], answer };
}

/** Runs peers/NAME.py. A Float64Array, or a list of them, reaches it as a NumPy array. */
function runPeer(name, folder, inputs) {
  let count = 0;
  const shapeOf = (value) =>
    value instanceof Float64Array ? [value.length] : [value.length, ...shapeOf(value[0])];
  const input = JSON.stringify(inputs, (_, value) => {
    const parts = [value].flat(Infinity);
    if (!(parts[0] instanceof Float64Array)) return value;
    const file = join(folder, `${count++}.bin`);
    writeFileSync(file, Buffer.concat(parts.map((part) => Buffer.from(part.slice().buffer))));
    return { file, shape: shapeOf(value) };
  });
  const threads = ['OMP', 'OPENBLAS', 'MKL', 'NUMBA'].map((library) => [`${library}_NUM_THREADS`, '1']);
  const env = { ...process.env, ...Object.fromEntries(threads) };
  // These would hold NumPy to the instructions of an older processor.
  delete env.OPENBLAS_CORETYPE;
  delete env.OPENBLAS_L2_SIZE;
  const script = join(import.meta.dirname, 'peers', `${name}.py`);
  const { status, stdout } = spawnSync(
    PYTHON,
    [script, flags['cpu-time'] ? 'process_time' : 'perf_counter'],
    {
      input,
      env,
      stdio: ['pipe', 'pipe', 2],
      maxBuffer: 2 ** 30,
    },
  );
  if (status !== 0) throw new Error(`The peer of ${name} failed; see above.`);
  return JSON.parse(stdout);
}

const results = [];
for (const name of positionals.length > 0 ? positionals : NAMES) {
  console.error(`Timing ${name}…`);
  const folder = mkdtempSync(join(tmpdir(), 'stillwave-bench-'));
  try {
    const { default: measure } = await import(`./peers/${name}.js`);
    const { ours, peer, ...rest } = await measure({
      timed,
      folder,
      peer: (inputs) => runPeer(name, folder, inputs),
    });
    results.push({
      name,
      ours: ours.seconds,
      peer: peer.seconds,
      ratio: peer.seconds / ours.seconds,
      ...rest,
    });
  } finally {
    rmSync(folder, { recursive: true });
  }
}

if (flags.json) console.log(JSON.stringify(results, null, 2));
else {
  for (const { name, ours, peer, ratio, work, agreement } of results) {
    console.log(
      `${name}: ours ${ours.toPrecision(3)} s, peer ${peer.toPrecision(3)} s, ratio ${ratio.toFixed(1)}`,
    );
    console.log(`  ${work}\n  ${agreement}`);
  }
}
const differing = results.filter(({ agrees }) => !agrees).map(({ name }) => name);
if (differing.length > 0) fail(`The answers differ in: ${differing.join(', ')}.`);
