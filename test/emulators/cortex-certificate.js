import { execFile } from 'node:child_process';
import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';

const CONFIG = `[req]
distinguished_name = name
[name]
[root]
basicConstraints = critical, CA:TRUE
keyUsage = keyCertSign
[server]
basicConstraints = CA:FALSE
extendedKeyUsage = serverAuth
`;

/** A new root, and a certificate for `host` that it has signed, as PEM. No key stays on disk. */
export async function makeCertificate(host = 'localhost') {
  const cwd = await mkdtemp(join(tmpdir(), 'stillwave-certificate-'));
  const openssl = (command) => promisify(execFile)('openssl', command.split(' '), { cwd });
  const request = 'req -config config -nodes -newkey ec -pkeyopt ec_paramgen_curve:P-256';
  try {
    await writeFile(join(cwd, 'config'), `${CONFIG}subjectAltName = DNS:${host}\n`);
    await openssl(`${request} -x509 -days 2 -extensions root -subj /CN=Emulator -keyout root-key -out root`);
    await openssl(`${request} -subj /CN=${host} -keyout key -out request`);
    await openssl(
      'x509 -req -in request -CA root -CAkey root-key -set_serial 1 -days 2 -extfile config -extensions server -out cert',
    );
    const [root, key, cert] = await Promise.all(
      ['root', 'key', 'cert'].map((name) => readFile(join(cwd, name), 'utf8')),
    );
    return { root, key, cert };
  } finally {
    await rm(cwd, { recursive: true, force: true });
  }
}
