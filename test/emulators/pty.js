// A serial port for an emulator: a socat pseudo-terminal behind a path that outlasts unplugging.
import { execFile, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { promisify } from 'node:util';

/** The relay depends on how Linux shows that a pseudo-terminal is closed. */
export const hasSocat = process.platform === 'linux' && spawnSync('socat', ['-V']).status === 0;

export async function openPty(onBytes = () => {}) {
  const folder = mkdtempSync(join(tmpdir(), 'stillwave-pty-'));
  const path = join(folder, 'port');
  let socat = null;
  let batch = [];
  let isMuted = false;

  function flush() {
    socat?.stdio[3].write(Buffer.concat(batch));
    batch = [];
  }

  const pty = {
    path,
    /** What is sent in one turn of the event loop goes as one write. */
    send(bytes) {
      if (socat && !isMuted && batch.push(bytes) === 1) queueMicrotask(flush);
    },
    mute: () => void (isMuted = true),
    unmute: () => void (isMuted = false),
    /** As the other side has set it. */
    async baudRate() {
      return Number((await promisify(execFile)('stty', ['-F', path, 'speed'])).stdout);
    },
    async plugIn() {
      if (socat) return;
      const child = spawn('socat', [`PTY,link=${path},rawer,nonblock`, 'EXEC:node pty-relay.js,nofork'], {
        cwd: import.meta.dirname,
        env: { PATH: dirname(process.execPath) + delimiter + process.env.PATH },
        stdio: ['ignore', 'ignore', 'inherit', 'pipe', 'pipe'],
      });
      child.stdio[3].on('data', (bytes) => isMuted || onBytes(bytes)).on('error', () => {});
      await new Promise((resolve, reject) => {
        child.stdio[4].once('data', resolve);
        child.once('error', reject).once('exit', () => reject(new Error('socat ended at once.')));
      });
      socat = child;
    },
    async unplug() {
      const child = socat;
      socat = null;
      // First, or the link could come to point at somebody else's terminal.
      rmSync(path, { force: true });
      if (child?.kill('SIGKILL')) await once(child, 'exit');
    },
    async close() {
      await pty.unplug();
      rmSync(folder, { recursive: true, force: true });
    },
  };
  await pty.plugIn();
  return pty;
}
