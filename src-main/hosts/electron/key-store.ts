import { safeStorage } from 'electron';
import type { Cipher } from '../../store/secrets.ts';

/** Null on a Linux desktop without a key ring, where Electron would only pretend with a fixed password. */
export async function systemCipher(): Promise<Cipher | null> {
  const isPretence = process.platform === 'linux' && safeStorage.getSelectedStorageBackend() === 'basic_text';
  if (isPretence || !(await safeStorage.isAsyncEncryptionAvailable())) return null;
  // The blocking forms would stop a recording for as long as the system asks for its password.
  return {
    encrypt: (text) => safeStorage.encryptStringAsync(text),
    decrypt: async (bytes) => (await safeStorage.decryptStringAsync(bytes)).result,
  };
}
