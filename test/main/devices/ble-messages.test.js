import { expect, onTestFinished, test } from 'vitest';
import { noPermission } from '../../../src-main/devices/ble/messages.ts';

test('the capability is advised for Node, and never for Electron, which it would keep from starting', () => {
  expect(noPermission('linux')).toContain('setcap');
  process.versions.electron = '45.0.0';
  onTestFinished(() => void delete process.versions.electron);
  expect(noPermission('linux')).not.toContain('setcap');
  expect(noPermission('linux')).toContain('systemctl enable --now bluetooth');
});
