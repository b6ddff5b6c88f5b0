import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';

/** Starts the `stillwave` command of an installed copy, on a machine without a display. */
export function launch(folder, args, { nodeFlags = [], env = {} } = {}) {
  const child = spawn(
    process.execPath,
    [
      ...nodeFlags,
      join(folder, 'scripts', 'stillwave.js'),
      '--workspace',
      join(folder, 'workspace'),
      ...args,
    ],
    {
      env: {
        ...process.env,
        DISPLAY: '',
        WAYLAND_DISPLAY: '',
        ELECTRON_OVERRIDE_DIST_PATH: undefined,
        NODE_PATH: undefined,
        ...env,
      },
    },
  );
  onTestFinished(() => void child.kill());
  const lines = [];
  const reader = createInterface(child.stdout).on('line', (line) => lines.push(line));
  return {
    child,
    firstLine: once(reader, 'line').then(([line]) => line),
    /** Resolves once every process that holds the output has ended. */
    ended: Promise.all([once(child, 'close'), text(child.stderr)]).then(([[status], stderr]) => ({
      status,
      lines,
      stderr,
    })),
  };
}
