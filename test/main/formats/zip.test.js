import { buffer } from 'node:stream/consumers';
import { zipSync } from 'fflate';
import { expect, it } from 'vitest';
import { openZip } from '../../../src-main/formats/zip.ts';

const CONTENTS = [Uint8Array.of(1, 2, 3), new Uint8Array(500).fill(7)];
const plain = Buffer.from(
  zipSync({
    'é.bin': [CONTENTS[0], { comment: 'note', extra: { 7: Uint8Array.of(9) } }],
    'b.bin': CONTENTS[1],
  }),
);

async function unpack(bytes) {
  const { files } = await openZip(bytes);
  return Promise.all(files.map(async (file) => new Uint8Array(await buffer(file.pieces()))));
}

/** Moves the directory's place to the 64-bit records, as some archivers do at any size. */
function asZip64(zip) {
  const end = zip.length - 22;
  const records = Buffer.alloc(76);
  records.write('PK\x06\x06');
  records.writeUInt32LE(44, 4);
  for (const field of [24, 32]) records.writeUInt32LE(CONTENTS.length, field);
  zip.copy(records, 40, end + 12, end + 16);
  zip.copy(records, 48, end + 16, end + 20);
  records.write('PK\x06\x07', 56);
  records.writeUInt32LE(end, 64);
  records.writeUInt32LE(1, 72);
  return Buffer.concat([zip.subarray(0, end), records, Buffer.from(zip.subarray(end)).fill(0xff, 8, 20)]);
}

it.each([
  ['zip', plain],
  ['zip64', asZip64(plain)],
])('finds the checksums of a %s, past comments and extra fields', async (_, zip) => {
  expect(await unpack(zip)).toEqual(CONTENTS);
});

it('never gives wrong contents, whichever byte is damaged', async () => {
  for (const place of plain.keys()) {
    const zip = Buffer.from(plain);
    zip[place] ^= 2;
    let contents;
    try {
      contents = await unpack(zip);
    } catch {
      continue;
    }
    expect(contents).toEqual(CONTENTS.slice(0, contents.length));
  }
});
