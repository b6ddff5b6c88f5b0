import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import { fail, ROOT } from '../lib/checkout.js';

const PRINT_PEAK = 'data:text/javascript,process.on("exit",()=>console.log(process.resourceUsage().maxRSS))';

/** Runs the built command line, and gives its time, its peak memory, and when each line of progress came. */
export async function measuredCli(workspace, ...args) {
  const startMs = performance.now();
  const elapsedSec = () => (performance.now() - startMs) / 1000;
  const cli = join(ROOT, 'dist', 'main', 'cli.js');
  const child = spawn(process.execPath, ['--import', PRINT_PEAK, cli, ...args, '--workspace', workspace]);
  const linesSec = new Map();
  createInterface(child.stderr).on('line', (line) => linesSec.set(line, elapsedSec()));
  const [output, [status]] = await Promise.all([text(child.stdout), once(child, 'close')]);
  if (status !== 0) fail([...linesSec.keys()].join('\n'));
  return { seconds: elapsedSec(), peakBytes: 1024 * Number(output.trim().split('\n').at(-1)), linesSec };
}
