import type { Finding } from '../../src-shared/api/types.ts';
import { scanMarkerStreams } from '../devices/lsl/markers.ts';
import { checkDrivers, listDevices, scanDevices } from '../devices/registry.ts';
import { diskConcern } from '../recording/concerns.ts';
import { freeBytesIn } from '../store/disk.ts';
import type { Context, Handlers } from './context.ts';

function workspaceFinding(folder: string): Finding {
  const freeBytes = freeBytesIn(folder);
  const concern = diskConcern(freeBytes);
  const freeGb = (freeBytes / 1e9).toFixed(1);
  const place = Number.isFinite(freeBytes) ? `${folder}, with ${freeGb} GB free.` : `${folder}.`;
  return { subject: 'Workspace', status: concern ? 'fault' : 'ok', text: concern ?? place };
}

export function deviceHandlers({ folder, secret, deviceContext, changed }: Context): Handlers<'devices'> {
  return {
    'devices.list': () => listDevices(),
    'devices.scan': ({ driver }) => scanDevices(driver, deviceContext()),
    'devices.scanMarkers': () => scanMarkerStreams(),
    'devices.check': async () => [workspaceFinding(folder), ...(await checkDrivers(deviceContext()))],
    'devices.setCortexSecret': async (input) => changed(await secret.write(input.secret)),
  };
}
