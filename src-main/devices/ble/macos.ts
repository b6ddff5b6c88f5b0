import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { within } from '../wait.ts';

const TRIAL = `require(process.argv[1])().on('stateChange', () => process.exit(0))`;
const TRIAL_MS = 5000;

const survivors = new Set<string>();

/**
 * macOS aborts a process that touches Bluetooth when the app it belongs to, such as a terminal, may not. So a child
 * goes first. `factoryPath` is a module whose export makes a noble.
 */
export async function tryInChild(
  factoryPath: string,
  signal: AbortSignal,
): Promise<'survived' | 'killed' | 'undecided'> {
  if (survivors.has(factoryPath)) return 'survived';
  const child = spawn(process.execPath, ['-e', TRIAL, factoryPath], {
    env: { ...process.env, ELECTRON_RUN_AS_NODE: '1' },
    stdio: 'ignore',
  });
  try {
    if (!(await within(TRIAL_MS, once(child, 'exit'), signal))) return 'undecided';
    if (child.signalCode !== null) return 'killed';
    if (child.exitCode === 0) survivors.add(factoryPath);
    return 'survived';
  } finally {
    child.kill('SIGKILL');
  }
}
