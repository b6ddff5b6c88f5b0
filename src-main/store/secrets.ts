// The Cortex client secret belongs to this computer's user. It stays out of the workspace, which gets copied and shared.
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { messageOf, UserError } from '../../src-shared/errors.ts';
import { say } from '../../src-shared/messages/message.ts';

/** The system's key store, where a host has one. */
export interface Cipher {
  encrypt(text: string): Promise<Buffer>;
  decrypt(bytes: Buffer): Promise<string>;
  /** False if anybody could decrypt them. Without it, all are sealed. */
  isSealed?(bytes: Buffer): boolean;
}

export interface SecretStore {
  has(): boolean;
  /** Whether it is under a key of the system's, and not in a plain file. */
  isSealed(): boolean;
  read(): Promise<string | null>;
  /** An empty secret removes it. */
  write(secret: string): Promise<void>;
}

export function configFolder(): string {
  const { STILLWAVE_CONFIG, APPDATA, XDG_CONFIG_HOME } = process.env;
  if (STILLWAVE_CONFIG) return STILLWAVE_CONFIG;
  if (process.platform === 'win32' && APPDATA) return join(APPDATA, 'Stillwave');
  if (process.platform === 'darwin') return join(homedir(), `Library`, 'Application Support', 'Stillwave');
  return join(XDG_CONFIG_HOME || join(homedir(), '.config'), 'stillwave');
}

/** `getCipher` is asked only when a secret is read or written, because asking can open a system prompt. */
export function cortexSecretStore(folder: string, getCipher?: () => Promise<Cipher | null>): SecretStore {
  const plainFile = join(folder, 'cortex-secret');
  const sealedFile = join(folder, 'cortex-secret.sealed');
  const store: SecretStore = {
    isSealed: () => !existsSync(plainFile) && existsSync(sealedFile),
    has: () => existsSync(plainFile) || existsSync(sealedFile),
    async read() {
      if (existsSync(plainFile)) return readFileSync(plainFile, 'utf8').trim() || null;
      if (!existsSync(sealedFile)) return null;
      try {
        const cipher = await getCipher?.();
        if (cipher) {
          const bytes = readFileSync(sealedFile);
          const secret = await cipher.decrypt(bytes);
          if (cipher.isSealed?.(bytes) === false) await store.write(secret);
          return secret;
        }
      } catch {
        // The remedy is the same as without a key store.
      }
      throw new UserError(
        say`The Cortex secret is in the system key store, which cannot be opened from here. Enter it again under Settings.`,
      );
    },
    async write(secret) {
      try {
        const cipher = secret === '' ? null : await getCipher?.();
        const bytes = await cipher?.encrypt(secret);
        const sealed = bytes && cipher?.isSealed?.(bytes) !== false ? bytes : null;
        const kept = secret === '' ? null : sealed ? sealedFile : plainFile;
        if (kept) {
          mkdirSync(folder, { recursive: true, mode: 0o700 });
          // A new file, since the mode of an existing one would stay as it is.
          rmSync(`${kept}.new`, { force: true });
          writeFileSync(`${kept}.new`, sealed ?? secret, {
            mode: 0o600,
            flag: 'wx',
          });
          renameSync(`${kept}.new`, kept);
        }
        for (const file of [plainFile, sealedFile]) if (file !== kept) rmSync(file, { force: true });
      } catch (error) {
        throw new UserError(say`The secret could not be stored in ${folder} (${messageOf(error)}).`);
      }
    },
  };
  return store;
}
