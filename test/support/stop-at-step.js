// Loaded into a real process, which then sends itself STOP_SIGNAL just before its STOP_AT-th change to a file or
// database. The steps are counted in STOP_LOG, as some are taken in a worker thread.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import Sqlite from 'better-sqlite3';

const { STOP_AT, STOP_SIGNAL, STOP_LOG } = process.env;
const { openSync, writeSync, readFileSync } = fs;
const log = openSync(STOP_LOG, 'a');

function count(owner, ...names) {
  for (const name of names) {
    const real = owner[name];
    owner[name] = function (...args) {
      // Schemas are checked against databases in memory, and a lock dies with its process.
      if (this?.memory || (STOP_SIGNAL === 'SIGKILL' && this?.name?.endsWith('.lock')))
        return real.apply(this, args);
      writeSync(log, `${name}\n`);
      if (readFileSync(STOP_LOG, 'utf8').split('\n').length - 1 === Number(STOP_AT)) {
        writeSync(log, 'stopped\n');
        process.kill(process.pid, STOP_SIGNAL);
      }
      return real.apply(this, args);
    };
  }
}

count(fs, 'renameSync', 'rmSync', 'rmdirSync', 'fsyncSync');
count(fs.promises, 'rename', 'rm', 'link');
count(Sqlite.prototype, 'exec', 'transaction', ...(STOP_SIGNAL === 'SIGKILL' ? [] : ['close']));
syncBuiltinESMExports();
