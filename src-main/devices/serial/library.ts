import { messageOf, UserError } from '../../../src-shared/errors.ts';
import { say } from '../../../src-shared/messages/message.ts';
import { english } from '../../../src-shared/messages/wording.ts';

// serialport's own types for this layer do not resolve under this project's module settings.
export interface ListedPort {
  path: string;
  vendorId?: string;
  productId?: string;
  pnpId?: string;
}

export interface Port {
  /** Not on Windows. */
  poller?: { once(event: 'disconnect', listener: () => void): void };
  read(buffer: Buffer, offset: number, length: number): Promise<{ bytesRead: number }>;
  write(bytes: Buffer): Promise<void>;
  update(options: { baudRate: number }): Promise<void>;
  set(options: { lowLatency: boolean; dtr: boolean; rts: boolean }): Promise<void>;
  close(): Promise<void>;
}

interface Binding {
  list(): Promise<ListedPort[]>;
  open(options: { path: string; baudRate: number }): Promise<Port>;
}

/** The layer under serialport's streams, whose writes wait for ever on a port that has closed. */
export async function loadBinding(): Promise<Binding> {
  try {
    return (await import('serialport')).SerialPort.binding as Binding;
  } catch (error) {
    throw new UserError(
      say`The serial port library did not load (${english(messageOf(error)).split('\n')[0]}). Install Stillwave again.`,
    );
  }
}
