import type { Finding } from '../../../src-shared/api/types.ts';
import { messageOf } from '../../../src-shared/errors.ts';
import { keyOfWords, say } from '../../../src-shared/messages/message.ts';
import type { DeviceContext } from '../driver.ts';
import { THIS_SYSTEM, type System } from './library.ts';
import { ADAPTER_OFF, NO_ADAPTER, noPermission } from './messages.ts';
import { openRadio } from './radio.ts';

export async function checkBluetooth(context: DeviceContext, system: System = THIS_SYSTEM): Promise<Finding> {
  const subject = 'Bluetooth';
  try {
    const radio = await openRadio(context, system);
    radio.release();
    return { subject, status: 'ok', text: say`The adapter is on, through ${radio.packageName}.` };
  } catch (error) {
    const text = messageOf(error);
    // Any of these is normal on a computer that is used with another kind of headset.
    const isNotSetUp = [NO_ADAPTER, ADAPTER_OFF, noPermission(system.platform)]
      .map(keyOfWords)
      .includes(keyOfWords(text));
    return { subject, status: isNotSetUp ? 'absent' : 'fault', text };
  }
}
