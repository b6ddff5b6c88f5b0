import { app } from 'electron';
import { z } from 'zod';

const handedOverSchema = z.object({ paths: z.array(z.string()) }).catch({ paths: [] });

/** Files that the system has asked Stillwave to open. They wait here, because the page may not have loaded yet. */
export class OpenedFiles {
  /** Also called for a second start that names no file. */
  onRequest = (): void => undefined;
  readonly #paths: string[];

  /** macOS tells of the first file before the app is ready, so make this before then. */
  constructor(paths: string[]) {
    this.#paths = [...paths];
    app.on('open-file', (event, path) => {
      event.preventDefault();
      this.#add([path]);
    });
    // Chromium reorders the second instance's arguments, so that instance reads them itself.
    app.on('second-instance', (_event, _argv, _folder, data) =>
      this.#add(handedOverSchema.parse(data).paths),
    );
  }

  take(): string[] {
    return this.#paths.splice(0);
  }

  #add(paths: string[]): void {
    this.#paths.push(...paths);
    this.onRequest();
  }
}
