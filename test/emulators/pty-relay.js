// socat becomes this program, with the pseudo-terminal's master on 0 and 1. The emulator is on 3.
// As on a real port, what is sent while nobody has it open is lost. socat's own relay would keep it for the next user.
import { readSync, writeSync } from 'node:fs';
import { Socket } from 'node:net';

const MAX_WAITING_BYTES = 4 << 20;
const emulator = new Socket({ fd: 3 });
const buffer = Buffer.alloc(4096);
let waiting = Buffer.alloc(0);
Error.stackTraceLimit = 0;

function relay() {
  try {
    emulator.write(Buffer.copyBytesFrom(buffer, 0, readSync(0, buffer)));
  } catch (error) {
    // Reading gives EIO while the port is not open.
    if (error.code !== 'EAGAIN') waiting = Buffer.alloc(0);
  }
  try {
    while (waiting.length > 0) waiting = waiting.subarray(writeSync(1, waiting));
  } catch {
    // The port is full. The rest goes on a later turn.
  }
}

emulator.on('data', (bytes) => {
  if (waiting.length < MAX_WAITING_BYTES) waiting = Buffer.concat([waiting, bytes]);
  relay();
});
emulator.on('close', () => process.exit());
emulator.on('error', () => process.exit());
setInterval(relay, 5);
writeSync(4, 'ready');
