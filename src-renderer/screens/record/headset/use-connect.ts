import { useState } from 'react';
import { messageOf } from '../../../../src-shared/errors.ts';
import { call } from '../../../api/client.ts';

export interface Connector {
  isConnecting: boolean;
  fault: string | null;
  connect(device: string, speed?: number): void;
  cancel(): void;
}

export function useConnect(): Connector {
  const [isConnecting, setConnecting] = useState(false);
  const [fault, setFault] = useState<string | null>(null);
  return {
    isConnecting,
    fault,
    connect(device, speed) {
      setConnecting(true);
      setFault(null);
      call('recording.connect', { device, speed })
        .catch((error: unknown) => setFault(messageOf(error)))
        .finally(() => setConnecting(false));
    },
    // During a session this is refused, but has ended the attempt by then.
    cancel: () => void call('recording.disconnect').catch(() => undefined),
  };
}
