// The certificates that the socket to Cortex trusts. The rest of the process is not affected.
import { X509Certificate } from 'node:crypto';
import { readFile, stat } from 'node:fs/promises';
import tls, { type SecureContext } from 'node:tls';
import { UserError } from '../../../src-shared/errors.ts';
import { say } from '../../../src-shared/messages/message.ts';

const MAX_ROOT_FILE_BYTES = 1 << 20;
const PEM_CERTIFICATE = /-----BEGIN CERTIFICATE-----[^-]+-----END CERTIFICATE-----/g;

export const NAME_ROOT_FILE = say`In Settings, name the file of Emotiv's root certificate: certificates/rootCA.pem at github.com/Emotiv/cortex-example.`;

/** Kept, because parsing some hundred roots would hold up every attempt to reconnect. */
let systemTrust: SecureContext | undefined;

function systemRoots(): string[] {
  // Node reads the system's store from 22.15 on.
  if (!tls.getCACertificates) return [...tls.rootCertificates];
  return [...new Set([...tls.getCACertificates('default'), ...tls.getCACertificates('system')])];
}

async function readRoots(path: string): Promise<string[]> {
  const found = await stat(path);
  if (!found.isFile() || found.size > MAX_ROOT_FILE_BYTES) throw new Error('Not a certificate file');
  const bytes = await readFile(path);
  // Windows exports DER. Parsing comes first because TLS would skip a broken certificate in silence.
  const certificates = bytes.toString('latin1').match(PEM_CERTIFICATE) ?? [bytes];
  return certificates.map((certificate) => new X509Certificate(certificate).toString());
}

export async function trustFor(rootFile: string): Promise<SecureContext> {
  if (rootFile === '') return (systemTrust ??= tls.createSecureContext({ ca: systemRoots() }));
  try {
    return tls.createSecureContext({ ca: await readRoots(rootFile) });
  } catch {
    throw new UserError(say`No certificate can be read from ${rootFile}. ${NAME_ROOT_FILE}`);
  }
}
