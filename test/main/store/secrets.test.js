import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { cortexSecretStore } from '../../../src-main/store/secrets.ts';
import { testCore } from '../../support/core.js';
import { electronStandIn } from '../../support/electron-stand-in.js';
import { temporaryFolder } from '../../support/folders.js';

vi.mock('electron', () => electronStandIn());
const { safeStorage } = await import('electron');
const { systemCipher } = await import('../../../src-main/hosts/electron/key-store.ts');

const SECRET = 'Zq7-very-secret';
const holdsSecret = (folder) =>
  readdirSync(folder).some((name) => readFileSync(join(folder, name)).includes(SECRET));

test('the secret goes to an owner-only file, and neither into the workspace nor back to the window', async () => {
  process.env.STILLWAVE_CONFIG = temporaryFolder();
  const core = testCore();
  await core.call('devices.setCortexSecret', { secret: ` ${SECRET}\n` });
  const file = join(process.env.STILLWAVE_CONFIG, 'cortex-secret');
  expect(readFileSync(file, 'utf8')).toBe(SECRET);
  if (process.platform !== 'win32') expect(statSync(file).mode & 0o777).toBe(0o600);
  expect(holdsSecret(core.folder)).toBe(false);
  const seen = [await core.call('app.info'), await core.call('settings.get')];
  expect(seen[0].hasCortexSecret).toBe(true);
  expect(JSON.stringify(seen)).not.toContain(SECRET);

  await core.call('devices.setCortexSecret', { secret: '' });
  expect(readdirSync(process.env.STILLWAVE_CONFIG)).toEqual([]);
});

test('under Electron it is sealed by the key store, which replaces a plain copy', async () => {
  const folder = temporaryFolder();
  await cortexSecretStore(folder).write(SECRET);
  const sealed = cortexSecretStore(folder, systemCipher);
  await sealed.write(SECRET);
  expect(holdsSecret(folder)).toBe(false);
  expect(await sealed.read()).toBe(SECRET);
  await expect(cortexSecretStore(folder).read()).rejects.toThrow('Enter it again under Settings');
});

test.runIf(process.platform === 'linux')(
  'under the fixed password it is not called sealed, also if it once was',
  async () => {
    safeStorage.mark = 'v10';
    onTestFinished(() => void (safeStorage.mark = 'v11'));
    const [fresh, earlier] = [temporaryFolder(), temporaryFolder()];
    await cortexSecretStore(fresh, systemCipher).write(SECRET);
    writeFileSync(join(earlier, 'cortex-secret.sealed'), await safeStorage.encryptStringAsync(SECRET));
    for (const folder of [fresh, earlier]) {
      const store = cortexSecretStore(folder, systemCipher);
      expect([await store.read(), store.isSealed(), readdirSync(folder)]).toEqual([
        SECRET,
        false,
        ['cortex-secret'],
      ]);
    }
  },
);
