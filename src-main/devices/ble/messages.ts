import { say, type Words } from '../../../src-shared/messages/message.ts';

export const NO_ADAPTER = say`This computer has no Bluetooth adapter that works with Bluetooth Low Energy. Plug in a USB adapter for Bluetooth 4.0 or later.`;

export const ADAPTER_OFF = say`Bluetooth is switched off. Switch it on in the system’s settings, and make sure that flight mode is off.`;

export const ADAPTER_SILENT = say`The Bluetooth adapter does not answer. If the system is asking whether to allow Bluetooth, allow it. Otherwise switch Bluetooth off and on again, or unplug the adapter and plug it back in.`;

export function noPermission(platform: string): Words {
  const startBluez = say`Set the Bluetooth library to automatic in the settings, and have an administrator start the system’s Bluetooth service: sudo systemctl enable --now bluetooth.`;
  const remedies: Record<string, Words> = {
    // Linux would no longer find Electron's own libraries once it had the capability, so it could not start.
    linux:
      'electron' in process.versions
        ? startBluez
        : say`${startBluez} Without that service, run: sudo setcap cap_net_raw+eip "${process.execPath}".`,
    darwin: say`In System Settings, open Privacy & Security, then Bluetooth, and allow Stillwave, or the terminal that it is started from.`,
  };
  const remedy = remedies[platform] ?? say`Allow apps to use Bluetooth in the system’s privacy settings.`;
  return say`Stillwave has no permission to use Bluetooth. ${remedy} Then start Stillwave again.`;
}

/** Why an adapter in one of noble's states, other than `poweredOn`, cannot be used. */
export function adviceFor(state: string, platform: string): Words {
  if (state === 'poweredOff') return ADAPTER_OFF;
  if (state === 'unsupported') return NO_ADAPTER;
  return state === 'unauthorized' ? noPermission(platform) : ADAPTER_SILENT;
}
