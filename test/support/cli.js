// Runs the built command line as users do.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import { ROOT } from './data.js';

export function spawnCli(workspace, args, env = {}) {
  return spawn(process.execPath, [join(ROOT, 'dist', 'main', 'cli.js'), '--workspace', workspace, ...args], {
    env: { ...process.env, ...env },
  });
}

export async function runCli(workspace, args, env) {
  const child = spawnCli(workspace, args, env);
  const [stdout, stderr, [status]] = await Promise.all([
    text(child.stdout),
    text(child.stderr),
    once(child, 'exit'),
  ]);
  return { stdout, stderr, status };
}

/** The result of a command that must succeed. */
export async function cliJson(workspace, ...args) {
  const { stdout, stderr, status } = await runCli(workspace, [...args, '--json']);
  if (status !== 0) throw new Error(`stillwave ${args.join(' ')} ended with ${status}: ${stderr}`);
  return JSON.parse(stdout);
}

/** Starts `stillwave serve`. `stop` takes the signal to end it with. */
export async function serve(workspace, env) {
  const child = spawnCli(workspace, ['serve'], env);
  const exited = once(child, 'exit');
  const errors = text(child.stderr);
  const [url] = await Promise.race([
    once(createInterface(child.stdout), 'line'),
    exited.then(async () => Promise.reject(new Error(await errors))),
  ]);
  return {
    url,
    pid: child.pid,
    async stop(signal = 'SIGTERM') {
      child.kill(signal);
      await exited;
    },
  };
}
