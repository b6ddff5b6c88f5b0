// A browser tells a page no paths, so files dropped on the window are copied here until they are imported.
import { appendFileSync, mkdirSync, rmSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { UserError } from '../../src-shared/errors.ts';
import { say } from '../../src-shared/messages/message.ts';
import { fileError } from '../formats/files.ts';
import { droppedFolder } from '../store/files.ts';

export class DroppedFiles {
  readonly #folder: string;

  constructor(workspaceFolder: string) {
    this.#folder = droppedFolder(workspaceFolder);
  }

  /** Adds bytes to a file, and gives the path of the file or folder that was dropped. */
  receive(parts: readonly string[], offset: number, bytes: Uint8Array): string {
    const path = join(this.#folder, ...parts);
    try {
      if ((statSync(path, { throwIfNoEntry: false })?.size ?? 0) !== offset)
        throw new UserError(say`two dropped files have this name`);
      mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
      appendFileSync(path, bytes, { mode: 0o600 });
    } catch (error) {
      throw fileError(parts.at(-1)!, error);
    }
    return join(this.#folder, parts[0]);
  }

  discard(): void {
    rmSync(this.#folder, { recursive: true, force: true });
  }
}
