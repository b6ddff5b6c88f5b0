/** Bytes that are read on demand, so that a reader never holds a whole file. */
export interface ByteSource {
  name: string;
  size: number;
  /** Fewer bytes than asked for only at the end. */
  read(position: number, length: number): Buffer;
  close(): void;
}
