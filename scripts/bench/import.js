// `npm run bench:import [-- GIGABYTES]`: the peak memory of `stillwave import` on large files. It needs five times
// that much room in the temporary folder.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ensureBuilt, fail, ROOT } from '../lib/checkout.js';
import { writeCsv, writeEdf, writeXdf } from './large-files.js';

const PRINT_PEAK = 'data:text/javascript,process.on("exit",()=>console.log(process.resourceUsage().maxRSS))';
const bytes = Number(process.argv[2] ?? 2) * 2 ** 30;

ensureBuilt(process.execPath);
for (const [format, writeFile] of Object.entries({ edf: writeEdf, xdf: writeXdf, csv: writeCsv })) {
  const folder = mkdtempSync(join(tmpdir(), 'stillwave-bench-'));
  const path = join(folder, `large.${format}`);
  writeFile(path, { bytes });
  const sizeGb = statSync(path).size / 2 ** 30;
  const startMs = performance.now();
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    ['--import', PRINT_PEAK, join(ROOT, 'dist', 'main', 'cli.js'), 'import', path, '--workspace', folder],
    { encoding: 'utf8' },
  );
  const elapsedSec = (performance.now() - startMs) / 1000;
  rmSync(folder, { recursive: true });
  if (status !== 0) fail(stderr);
  const peakMb = Number(stdout.trim().split('\n').at(-1)) / 1024;
  console.log(
    `${format}: ${sizeGb.toFixed(2)} GB in ${elapsedSec.toFixed(0)} s, at most ${peakMb.toFixed(0)} MB of memory`,
  );
}
