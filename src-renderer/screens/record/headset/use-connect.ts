import { useRef, useState } from 'react';
import { messageOf } from '../../../../src-shared/errors.ts';
import type { Words } from '../../../../src-shared/messages/message.ts';
import { call } from '../../../api/client.ts';

export interface Connector {
  isConnecting: boolean;
  /** Why the last attempt failed, and its driver. */
  fault: { driverId: string; text: Words } | null;
  connect(device: string, speed?: number): void;
  cancel(): void;
}

export function useConnect(
  method: 'recording.connect' | 'recording.addSensor' = 'recording.connect',
): Connector {
  const [isConnecting, setConnecting] = useState(false);
  const [fault, setFault] = useState<Connector['fault']>(null);
  const isCancelled = useRef(false);
  return {
    isConnecting,
    fault,
    connect(device, speed) {
      setConnecting(true);
      setFault(null);
      isCancelled.current = false;
      call(method, { device, speed })
        .catch(
          (error: unknown) =>
            isCancelled.current || setFault({ driverId: device.split(':')[0], text: messageOf(error) }),
        )
        .finally(() => setConnecting(false));
    },
    cancel() {
      isCancelled.current = true;
      // During a session this is refused, but has ended the attempt by then.
      call(method === 'recording.connect' ? 'recording.disconnect' : 'recording.cancelConnecting').catch(
        () => undefined,
      );
    },
  };
}
