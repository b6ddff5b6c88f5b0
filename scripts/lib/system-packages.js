import { spawnSync } from 'node:child_process';
import { run } from './checkout.js';

export function hasCommand(command) {
  return (
    spawnSync(
      process.platform === 'win32' ? 'where' : 'sh',
      process.platform === 'win32' ? [command] : ['-c', 'command -v "$0"', command],
    ).status === 0
  );
}

/** Installs Debian packages, as root or where sudo needs no password. Returns whether it did. */
export function aptInstall(packages) {
  if (!hasCommand('apt-get')) return false;
  const prefix = process.getuid?.() === 0 ? ['env'] : ['sudo', '-n', 'env'];
  const apt = (...args) =>
    run(prefix[0], [...prefix.slice(1), 'DEBIAN_FRONTEND=noninteractive', 'apt-get', '-qq', ...args], {
      stdio: ['ignore', 'ignore', 2],
    });
  return apt('update') && apt('install', '-y', '--no-install-recommends', ...packages);
}
