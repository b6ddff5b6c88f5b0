// Files that exist only in memory, for the readers' tests.
import { wordAll } from '../../src-shared/messages/wording.ts';
import { bytesSource } from '../../src-main/formats/byte-source.ts';
import { checkSize } from '../../src-main/formats/files.ts';
import { openRecording } from '../../src-main/formats/open.ts';

/** `siblings` maps the names of the folder's other files to their bytes or text. `watch` wraps each opened source. */
export function memoryEntry({ name, bytes, siblings = {} }, watch = (source) => source) {
  const content = Buffer.from(bytes);
  return {
    name,
    path: name,
    async read(limitBytes) {
      checkSize(name, content.length, limitBytes);
      return content;
    },
    open: async () => watch(bytesSource(name, content)),
    siblings: () =>
      Object.entries(siblings).map(([other, bytes]) => memoryEntry({ name: other, bytes }, watch)),
  };
}

/** Opens `{ name, bytes, siblings, options }`, and closes it after `use`. */
export async function withFile(given, use) {
  const file = await openRecording(memoryEntry(given), { options: given.options ?? {} });
  try {
    return use(Object.assign(file, wordAll({ warnings: file.warnings })));
  } finally {
    file.close();
  }
}

export function valuesOf(file, index) {
  return [...file.read([index], { startSample: 0, sampleCount: file.channels[index].sampleCount })[0]];
}
