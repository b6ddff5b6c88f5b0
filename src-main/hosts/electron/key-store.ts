import { safeStorage } from 'electron';
import type { Cipher } from '../../store/secrets.ts';

/**
 * On Linux, Chromium's mark for its fixed, public password. It falls back to that if the key ring is absent or locked,
 * and still reports encryption as available and names the key ring as its backend.
 */
const FIXED_PASSWORD_MARK = 'v10';

export async function systemCipher(): Promise<Cipher | null> {
  if (!(await safeStorage.isAsyncEncryptionAvailable())) return null;
  const isSealed = (bytes: Buffer): boolean =>
    process.platform !== 'linux' || bytes.toString('latin1', 0, 3) !== FIXED_PASSWORD_MARK;
  // The blocking forms would stop a recording for as long as the system asks for its password.
  return {
    isSealed,
    encrypt: (text) => safeStorage.encryptStringAsync(text),
    decrypt: async (bytes) => (await safeStorage.decryptStringAsync(bytes)).result,
  };
}
