// `npm run bench:import [-- GIGABYTES]`: the peak memory of `stillwave import` on large files. It needs five times
// that much room in the temporary folder.
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ensureBuilt } from '../lib/checkout.js';
import { writeCsv, writeEdf, writeXdf } from './large-files.js';
import { measuredCli } from './measured-cli.js';
import { megabytes } from './summary.js';

const bytes = Number(process.argv[2] ?? 2) * 2 ** 30;

ensureBuilt(process.execPath);
for (const [format, writeFile] of Object.entries({ edf: writeEdf, xdf: writeXdf, csv: writeCsv })) {
  const folder = mkdtempSync(join(tmpdir(), 'stillwave-bench-'));
  const path = join(folder, `large.${format}`);
  writeFile(path, { bytes });
  const sizeGb = statSync(path).size / 2 ** 30;
  const { seconds, peakBytes } = await measuredCli(folder, 'import', path);
  rmSync(folder, { recursive: true });
  console.log(
    `${format}: ${sizeGb.toFixed(2)} GB in ${seconds.toFixed(0)} s, at most ${megabytes(peakBytes)} of memory`,
  );
}
