// Files dropped on the window, as paths that the main process can open.
import type { Progress } from '../../../src-shared/analysis/context.ts';
import { Cancelled, UserError } from '../../../src-shared/errors.ts';
import { sum } from '../../../src-shared/numbers.ts';
import { call } from '../../api/client.ts';
import { isImportOpen } from '../../components/study/starters.tsx';
import { t } from '../../i18n.ts';
import { notify } from '../../state/notices.ts';
import { recorder, runningVisit } from '../../state/recorder.ts';
import { createStore } from '../../store.ts';

const PIECE_BYTES = 4 * 2 ** 20;

interface DroppedItem {
  file: File;
  /** A dropped folder's files can be listed only through this. */
  entry: FileSystemEntry | null;
}

interface Located {
  parts: string[];
  file: File;
}

/** Dropped on the window, or opened from the system by their paths. */
type Offered = DroppedItem[] | { paths: string[] };

export const dropped = createStore<Offered | null>(null);

export function offerForImport(files: Offered): void {
  const status = recorder.get();
  if (status && runningVisit(status)) return notify(t('Files can be imported once the recording has ended.'));
  dropped.set(files);
  isImportOpen.set(true);
}

export function acceptDrops(): void {
  const hasFiles = (event: DragEvent): boolean => event.dataTransfer?.types.includes('Files') ?? false;
  // Otherwise the browser would leave Stillwave to show the file.
  window.addEventListener('dragover', (event) => hasFiles(event) && event.preventDefault());
  window.addEventListener('drop', (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    const items = [...event.dataTransfer!.items].flatMap((item) => {
      const file = item.getAsFile();
      return file ? { file, entry: item.webkitGetAsEntry() } : [];
    });
    offerForImport(items);
  });
}

async function filesIn(entry: FileSystemEntry, above: string[]): Promise<Located[]> {
  const parts = [...above, entry.name];
  if (entry.name.startsWith('.')) return [];
  if (entry.isFile)
    return [
      { parts, file: await new Promise((done, fail) => (entry as FileSystemFileEntry).file(done, fail)) },
    ];
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const found: Located[] = [];
  // Each call gives only some of the entries.
  for (;;) {
    const children = await new Promise<FileSystemEntry[]>((done, fail) => reader.readEntries(done, fail));
    if (children.length === 0) return found;
    for (const child of children) found.push(...(await filesIn(child, parts)));
  }
}

/** Electron knows where the files are. A browser does not, so there they are copied. */
export async function pathsOf(
  items: Offered,
  report: (progress: Progress) => void,
  signal: AbortSignal,
): Promise<string[]> {
  if ('paths' in items) return items.paths;
  const known = items.map(({ file }) => window.stillwave?.pathOf(file) ?? '');
  if (!known.includes('')) return known;

  await call('import.discardDropped');
  const files: Located[] = [];
  for (const { file, entry } of items)
    files.push(...(entry?.isDirectory ? await filesIn(entry, []) : [{ parts: [file.name], file }]));
  if (files.length === 0) throw new UserError(t('The folder is empty.'));
  const totalBytes = sum(files.map(({ file }) => file.size));
  const paths = new Set<string>();
  let sentBytes = 0;
  for (const { parts, file } of files) {
    for (let offset = 0; offset === 0 || offset < file.size; offset += PIECE_BYTES) {
      if (signal.aborted) throw new Cancelled(t('The import was cancelled. Nothing was added.'));
      const bytes = new Uint8Array(await file.slice(offset, offset + PIECE_BYTES).arrayBuffer());
      paths.add(await call('import.receive', { parts, offset, bytes }));
      report({ stage: t('Copying'), done: (sentBytes += bytes.length) / (totalBytes || 1), total: 1 });
    }
  }
  return [...paths];
}
