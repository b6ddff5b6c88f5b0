import type { ReadOptions, TablePreview } from '../../src-shared/api/reading.ts';
import { UserError } from '../../src-shared/errors.ts';
import type { Words } from '../../src-shared/messages/message.ts';
import type { ByteSource } from './byte-source.ts';
import type { RecordingFile } from './recording-file.ts';

export const HEAD_BYTES = 2 ** 16;

/** A file on disk or in a zip. */
export interface Entry {
  name: string;
  /** With its folders, as given or as in the zip. */
  path: string;
  /** The start of the file: fewer bytes than asked for only if it is shorter. */
  head(byteCount: number): Promise<Buffer>;
  /** The whole of a small file. */
  read(limitBytes: number): Promise<Uint8Array>;
  open(context: Pick<OpenContext, 'scratchFolder' | 'tick'>): Promise<ByteSource>;
  /** The other files in its folder. */
  siblings: () => Entry[];
}

export interface OpenContext {
  options: ReadOptions;
  /** The other files in the same folder, on disk or in a zip. A reader reaches no others. */
  siblings(): Entry[];
  /** Where scratch files go. */
  scratchFolder: string;
  /** Await it every few megabytes, with the share that is done. It throws if the user has cancelled. */
  tick(doneFraction: number): Promise<void>;
}

/** What holds a recording of another format: a compressed file, a workbook, a table on its side. */
export interface Wrapping extends Pick<Format, 'extensions' | 'recognises'> {
  /** The caller closes both. */
  unwrap(source: ByteSource, context: OpenContext): Promise<ByteSource>;
}

export interface Format {
  name: string;
  /** Only for file choosers and label tables. Content decides the format. */
  extensions: string[];
  /** Its start alone cannot be opened. */
  needsWholeFile?: boolean;
  /** From the first `HEAD_BYTES`, or all of a shorter file. */
  recognises(head: Buffer): boolean;
  /** Whether this is a file that goes with a recording of this format, such as its markers. */
  isCompanion?(head: Buffer): boolean;
  /** Errors are `UserError`s without the file's name. The caller closes `source`, after closing the result. */
  open(source: ByteSource, context: OpenContext): RecordingFile | Promise<RecordingFile>;
}

/** The file cannot be read until the user has given its rate or unit. */
export class NeedsConfirmation extends UserError {
  readonly preview: TablePreview;

  constructor(message: Words, preview: TablePreview) {
    super(message);
    this.preview = preview;
  }
}
