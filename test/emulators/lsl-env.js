// Keeps LSL on loopback. Without a readable configuration, liblsl searches the whole network.
import { randomUUID } from 'node:crypto';
import { globSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { isMainThread } from 'node:worker_threads';
import { PYTHON } from '../support/python.js';

// Of several outlets on one computer only one hears the machine address, so the rest are found as known peers.
const configuration = (sessionId) => `[ports]
IPv6 = disable
PortRange = 64

[multicast]
ResolveScope = machine
ListenAddress = 127.0.0.1
MachineAddresses = {127.0.0.1}
LinkAddresses = {}
SiteAddresses = {}
OrganizationAddresses = {}
GlobalAddresses = {}

[lab]
KnownPeers = {127.0.0.1}
SessionID = ${sessionId}

[tuning]
MulticastMinRTT = 0.02
UnicastMinRTT = 0.1
ContinuousResolveInterval = 0.1
TimeProbeInterval = 0.01

[log]
level = -3
`;

let env;

/** The variables that a process needs before it loads liblsl. Processes that share them see only each other. */
export function lslEnv() {
  if (!env) {
    const environment = dirname(dirname(PYTHON));
    const [library] = globSync('{lib/*,Lib}/site-packages/pylsl/lib/{liblsl.so,liblsl*.dylib,lsl.dll}', {
      cwd: environment,
    });
    if (!library) throw new Error(`The pylsl in ${environment} brings no liblsl.`);
    const sessionId = `stillwave-test-${randomUUID()}`;
    const file = join(tmpdir(), `${sessionId}.cfg`);
    writeFileSync(file, configuration(sessionId));
    process.once('exit', () => rmSync(file, { force: true }));
    env = { STILLWAVE_LIBLSL: join(environment, library), LSLAPICFG: file };
  }
  return { ...env };
}

/** For a test file that loads liblsl in its own process: `afterAll(confineLsl())`. Vitest's have no exit event. */
export function confineLsl() {
  if (!isMainThread)
    throw new Error('liblsl cannot see the variables of a worker thread. Run this test in a process.');
  Object.assign(process.env, lslEnv());
  return () => {
    rmSync(process.env.LSLAPICFG, { force: true });
    // With the configuration gone, liblsl must not be found either.
    process.env.STILLWAVE_LIBLSL = process.env.LSLAPICFG;
    env = undefined;
  };
}
