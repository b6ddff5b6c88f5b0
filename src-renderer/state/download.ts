/** Long enough for any save dialog to have taken the data. */
const KEEP_MS = 10 * 60_000;

/** Hands a file to the browser's download, which under Electron is the system's save dialog. */
export function download(name: string, parts: BlobPart[], type: string): void {
  const href = URL.createObjectURL(new Blob(parts, { type }));
  Object.assign(document.createElement('a'), {
    href,
    download: name.replace(/[^\p{L}\p{N}._-]+/gu, '-'),
  }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_MS);
}

/** With a byte-order mark, without which Excel misreads µ and accents. */
export function downloadCsv(name: string, lines: Iterable<string>): void {
  download(`${name}.csv`, ['\ufeff', ...lines], 'text/csv');
}
