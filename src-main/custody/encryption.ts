// An encrypted backup: a header, then the unencrypted backup in chunks of AES-256-GCM. docs/reference/data-and-privacy.md has
// the layout. Each chunk's nonce is its number and all of the header is authenticated, so none can be moved or cut off.
import { createCipheriv, createDecipheriv, createHash, randomBytes, scryptSync } from 'node:crypto';
import { UserError } from '../../src-shared/errors.ts';
import { say } from '../../src-shared/messages/message.ts';
import { sizeOf } from '../store/files.ts';
import { blocksOf } from '../store/snapshot.ts';

const MAGIC = Buffer.from('stillwave-sealed');
const VERSION = 1;
const AT = { version: 16, salt: 17, length: 33, keyCheck: 41, digest: 57, end: 89 };
/** OWASP's least for scrypt: 128 MB. The version fixes it, so a file cannot ask for more. */
const SCRYPT = { N: 2 ** 17, r: 8, p: 1, maxmem: 2 ** 28 };
const CHUNK_BYTES = 2 ** 16;
const TAG_BYTES = 16;

/** Gives the key for a salt, and 16 more bytes that tell a wrong passphrase from a changed file. */
export type Keys = (salt: Buffer) => { key: Buffer; check: Buffer };

export function keysFrom(passphrase: string): Keys {
  let last: { salt: Buffer; bytes: Buffer } | undefined;
  return (salt) => {
    if (!last?.salt.equals(salt)) last = { salt, bytes: scryptSync(passphrase, salt, 48, SCRYPT) };
    return { key: last.bytes.subarray(0, 32), check: last.bytes.subarray(32) };
  };
}

function nonceOf(index: number): Buffer {
  const nonce = Buffer.alloc(12);
  nonce.writeUIntBE(index, 6, 6);
  return nonce;
}

function digestOf(header: Buffer): Buffer {
  return createHash('sha256').update(header.subarray(0, AT.digest)).digest();
}

function headerOf(file: string): Buffer {
  const [header] = blocksOf(file, 0, AT.end);
  return header;
}

export function isEncrypted(file: string): boolean {
  return headerOf(file).subarray(0, MAGIC.length).equals(MAGIC);
}

export function* encrypted(file: string, keys: Keys): Generator<Buffer> {
  const salt = randomBytes(AT.length - AT.salt);
  const { key, check } = keys(salt);
  const byteCount = sizeOf(file);
  const header = Buffer.concat([MAGIC, Buffer.of(VERSION), salt], AT.end);
  header.writeBigUInt64BE(BigInt(byteCount), AT.length);
  check.copy(header, AT.keyCheck);
  digestOf(header).copy(header, AT.digest);
  yield header;
  let index = 0;
  for (const block of blocksOf(file, 0, byteCount, CHUNK_BYTES)) {
    const cipher = createCipheriv('aes-256-gcm', key, nonceOf(index++)).setAAD(header);
    yield Buffer.concat([cipher.update(block), cipher.final(), cipher.getAuthTag()]);
  }
}

export function* decrypted(file: string, keys: Keys): Generator<Buffer> {
  const cutShort = new UserError(say`it is cut short. Copy it again, or use another backup.`);
  const changed = new UserError(say`it was changed or damaged after it was made. Use another backup.`);
  const header = headerOf(file);
  if (header.length < AT.end) throw cutShort;
  if (header[AT.version] > VERSION)
    throw new UserError(say`it was written by a newer Stillwave. Update Stillwave to open it.`);
  if (!digestOf(header).equals(header.subarray(AT.digest))) throw changed;
  const byteCount = Number(header.readBigUInt64BE(AT.length));
  const end = AT.end + byteCount + TAG_BYTES * Math.ceil(byteCount / CHUNK_BYTES);
  if (sizeOf(file) !== end) throw sizeOf(file) < end ? cutShort : changed;
  const { key, check } = keys(header.subarray(AT.salt, AT.length));
  if (!check.equals(header.subarray(AT.keyCheck, AT.digest)))
    throw new UserError(say`the passphrase is wrong.`);
  let index = 0;
  for (const chunk of blocksOf(file, AT.end, end, CHUNK_BYTES + TAG_BYTES)) {
    const decipher = createDecipheriv('aes-256-gcm', key, nonceOf(index++), { authTagLength: TAG_BYTES });
    const block = decipher
      .setAAD(header)
      .setAuthTag(chunk.subarray(-TAG_BYTES))
      .update(chunk.subarray(0, -TAG_BYTES));
    try {
      decipher.final();
    } catch {
      throw changed;
    }
    yield block;
  }
}
