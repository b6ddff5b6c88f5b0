// Another program on LSL: pylsl in a child process. Times are on this process's `performance.now`.
import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { PYTHON } from '../support/python.js';
import { lslEnv } from './lsl-env.js';

export async function startPeer() {
  const env = lslEnv();
  const child = spawn(PYTHON, [join(import.meta.dirname, 'lsl-peer.py')], {
    env: { ...process.env, ...env, PYLSL_LIB: env.STILLWAVE_LIBLSL, OPENBLAS_NUM_THREADS: '1' },
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const ended = new Promise((resolve) => child.on('close', resolve).on('error', resolve));
  // A write to a child that has ended shows in `ask`.
  child.stdin.on('error', () => {});
  const answers = new Map();
  let onEvent;
  let count = 0;
  createInterface(child.stdout).on('line', (line) => {
    const message = JSON.parse(line);
    if (message.event) return onEvent(message);
    answers.get(message.id)(message.result);
    answers.delete(message.id);
  });
  const write = (request) => child.stdin.write(`${JSON.stringify(request)}\n`);
  const ask = (command, ...args) =>
    new Promise((resolve, reject) => {
      answers.set(++count, resolve);
      write({ id: count, command, args });
      ended.then(() => reject(new Error('pylsl has ended.')));
    });

  // An answer can only be late, so the largest lead is the truest.
  let leadSec = -Infinity;
  for (let i = 0; i < 20; i++) leadSec = Math.max(leadSec, (await ask('clock')) - performance.now() / 1000);
  const stampAt = (atMs) => leadSec + atMs / 1000;

  return {
    stampAt,

    /** `channels` is the metadata, such as `[{ label: 'Cz', unit: 'volts' }]`. */
    async openOutlet({
      name,
      type = 'EEG',
      channels = null,
      channelCount = channels?.length ?? 1,
      rateHz = 256,
      format = 'float32',
      sourceId = '',
    }) {
      const key = ++count;
      await ask('open_outlet', key, name, type, channelCount, rateHz, format, sourceId, channels);
      return {
        push: (rows, stampsSec = rows.map(() => stampAt(performance.now()))) =>
          write({ command: 'push', args: [key, rows, stampsSec] }),
        /** The cheap way, for a Float32Array with the channels interleaved. */
        pushPacked: (values, stampsSec) =>
          write({
            command: 'push_packed',
            args: [key, Buffer.from(values.buffer).toString('base64'), stampsSec],
          }),
        hasInlet: () => ask('has_inlet', key),
        close: () => ask('close_outlet', key),
      };
    },

    /** `stream` is null while the inlet is not connected. */
    async collect(name) {
      const inlet = { markers: [], stream: null };
      onEvent = ({ event, text, stampSec, type, rateHz }) => {
        if (event === 'marker') inlet.markers.push({ text, atMs: 1000 * (stampSec - leadSec) });
        else inlet.stream = event === 'connected' ? { type, rateHz } : null;
      };
      await ask('collect', name);
      return inlet;
    },

    async close() {
      child.stdin.end();
      await ended;
    },
  };
}
