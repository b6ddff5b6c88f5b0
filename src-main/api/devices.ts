import type { Finding } from '../../src-shared/api/types.ts';
import { say } from '../../src-shared/messages/message.ts';
import type { DeviceContext } from '../devices/driver.ts';
import { scanMarkerStreams } from '../devices/lsl/markers.ts';
import { checkDrivers, listDevices, scanDevices } from '../devices/registry.ts';
import { runTrial } from '../devices/trial/run.ts';
import { diskConcern } from '../recording/concerns.ts';
import { freeBytesIn } from '../store/disk.ts';
import type { Context, Handlers } from './context.ts';

function workspaceFinding(folder: string): Finding {
  const freeBytes = freeBytesIn(folder);
  const concern = diskConcern(freeBytes);
  const freeGb = (freeBytes / 1e9).toFixed(1);
  const place = Number.isFinite(freeBytes) ? say`${folder}, with ${freeGb} GB free.` : `${folder}.`;
  return { subject: say`Workspace`, status: concern ? 'fault' : 'ok', text: concern ?? place };
}

export function deviceHandlers(context: Context): Handlers<'devices'> {
  const { folder, secret, recorder, tasks, deviceContext, emit, changed } = context;
  let cancelling = new AbortController();
  const cancellableContext = (): DeviceContext => {
    const own = deviceContext();
    return { ...own, signal: AbortSignal.any([own.signal, cancelling.signal]) };
  };
  return {
    'devices.list': () => listDevices(),
    'devices.scan': ({ driver, asSensor }) =>
      scanDevices(driver, {
        ...cancellableContext(),
        asSensor,
        onFound: (devices) => emit({ name: 'devices.found', payload: { driver, devices } }),
      }),
    'devices.cancel'() {
      cancelling.abort();
      cancelling = new AbortController();
    },
    'devices.try': ({ device }) =>
      tasks.trial.run(async () => {
        const own = cancellableContext();
        recorder.lock.refuseWhileRecording(say`try a headset`);
        // A real headset takes one connection at a time.
        await recorder.disconnect();
        return runTrial(device, own, (payload) => emit({ name: 'devices.trial', payload }));
      }),
    'devices.scanMarkers': () => scanMarkerStreams(),
    'devices.check': async () => [workspaceFinding(folder), ...(await checkDrivers(deviceContext()))],
    'devices.setCortexSecret': async (input) => changed(await secret.write(input.secret)),
  };
}
