import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readSync, rmSync, writeSync } from 'node:fs';
import { basename, join } from 'node:path';
import { UserError } from '../../src-shared/errors.ts';
import { say } from '../../src-shared/messages/message.ts';
import { fileError, sizeOfFile } from './files.ts';

/** Bytes that are read on demand, so that a reader never holds a whole file. */
export interface ByteSource {
  name: string;
  size: number;
  /** Fewer bytes than asked for only at the end. `room` may be used for them, which saves an allocation. */
  read(position: number, length: number, room?: Buffer): Buffer;
  close(): void;
}

function readAt(
  name: string,
  descriptor: number,
  size: number,
  position: number,
  length: number,
  room?: Buffer,
): Buffer {
  const count = Math.max(0, Math.min(length, size - position));
  const bytes = room?.subarray(0, count) ?? Buffer.allocUnsafe(count);
  if (bytes.length > 0 && readSync(descriptor, bytes, 0, bytes.length, position) < bytes.length)
    throw new UserError(say`${name} has become shorter while it was open.`);
  return bytes;
}

export function fileSource(path: string): ByteSource {
  const [name, size] = [basename(path), sizeOfFile(path)];
  try {
    const descriptor = openSync(path, 'r');
    return {
      name,
      size,
      read: (position, length, room) => readAt(name, descriptor, size, position, length, room),
      close: () => closeSync(descriptor),
    };
  } catch (error) {
    throw fileError(name, error);
  }
}

export function bytesSource(name: string, bytes: Uint8Array): ByteSource {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  return {
    name,
    size: buffer.length,
    read: (position, length) => buffer.subarray(position, position + length),
    close() {},
  };
}

/** An owner-only file for what does not fit in memory. It has no name on disk, so a crash leaves nothing behind. */
export class ScratchFile implements ByteSource {
  readonly name: string;
  size = 0;
  readonly #descriptor: number;

  constructor(folder: string, name = 'scratch') {
    const path = join(folder, `.stillwave-${randomUUID()}`);
    this.name = name;
    this.#descriptor = openSync(path, 'wx+', 0o600);
    rmSync(path);
  }

  append(bytes: Uint8Array): void {
    for (let done = 0; done < bytes.length;)
      done += writeSync(this.#descriptor, bytes, done, bytes.length - done, this.size + done);
    this.size += bytes.length;
  }

  read(position: number, length: number, room?: Buffer): Buffer {
    return readAt(this.name, this.#descriptor, this.size, position, length, room);
  }

  close(): void {
    closeSync(this.#descriptor);
  }
}

/** A scratch file that `fill` writes. It is closed if that fails. */
export async function scratchWith(
  folder: string,
  name: string,
  fill: (file: ScratchFile) => Promise<void>,
): Promise<ScratchFile> {
  const file = new ScratchFile(folder, name);
  try {
    await fill(file);
    return file;
  } catch (error) {
    file.close();
    throw error;
  }
}

/** For a reader that takes many small pieces near each other. */
export function buffered(source: ByteSource): ByteSource {
  const blockBytes = 2 ** 16;
  let block: { position: number; bytes: Buffer } = { position: 0, bytes: Buffer.alloc(0) };
  return {
    name: source.name,
    size: source.size,
    read(position, length) {
      if (length > blockBytes) return source.read(position, length);
      if (position < block.position || position + length > block.position + block.bytes.length)
        block = { position, bytes: source.read(position, blockBytes) };
      return block.bytes.subarray(position - block.position, position - block.position + length);
    },
    close: () => source.close(),
  };
}
