import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { constants } from 'node:os';
import { dirname, join } from 'node:path';
import { fail } from './checkout.js';

function bundledNode() {
  try {
    const folder = join(dirname(createRequire(import.meta.url).resolve('node/package.json')), 'bin');
    return [join(folder, 'node.exe'), join(folder, 'node')].find((path) => existsSync(path));
  } catch {
    return undefined;
  }
}

/** This Node if it is 24 or later, or else the one that comes with the project. */
export function suitableNode() {
  if (Number.parseInt(process.versions.node, 10) >= 24) return process.execPath;
  const bundled = bundledNode();
  if (bundled) return bundled;
  // Below Node-API 10, better-sqlite3 crashes without a message.
  if (Number(process.versions.napi) >= 10) return process.execPath;
  return fail(
    'Node 24 was not installed with the packages. Install again with optional packages and their scripts, or use Node 24.',
  );
}

/** Runs a script on another Node in place of this process. */
export function handOver(node, args) {
  // The IPC channel closes when this process is killed, which lets the child follow.
  const child = spawn(node, args, {
    stdio: ['inherit', 'inherit', 'inherit', 'ipc'],
    env: { ...process.env, STILLWAVE_LAUNCHER: '1' },
  });
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => child.kill(signal));
  child.on('error', (error) =>
    fail(`The Node that comes with Stillwave does not run here (${error.message}). Install and use Node 24.`),
  );
  child.on('exit', (code, signal) => process.exit(code ?? 128 + constants.signals[signal]));
}

/** The child's half of `handOver`. */
export function followLauncher() {
  if (!process.env.STILLWAVE_LAUNCHER) return;
  delete process.env.STILLWAVE_LAUNCHER;
  process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
  process.channel?.unref();
}
