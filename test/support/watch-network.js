// Preload it. Every way in which Node's own modules reach out is refused, and named in the file STILLWAVE_NETWORK_LOG.
import childProcess from 'node:child_process';
import dgram from 'node:dgram';
import dns from 'node:dns';
import { appendFileSync } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import net from 'node:net';
import { isMainThread } from 'node:worker_threads';

const log = (line) => appendFileSync(process.env.STILLWAVE_NETWORK_LOG, `${line}\n`);

function refuse(owner, pattern, isAllowed = () => false) {
  for (const name of Object.getOwnPropertyNames(owner).filter((one) => pattern.test(one))) {
    const original = owner[name];
    owner[name] = function (...args) {
      if (isAllowed(...args)) return original.apply(this, args);
      log(`refused ${name}`);
      throw new Error(`${name} was called.`);
    };
  }
}

// HTTP, TLS, fetch and WebSocket all end in a socket's `connect`.
refuse(net.Socket.prototype, /^connect$/);
refuse(dgram.Socket.prototype, /^(bind|connect|send)$/);
// Listening looks up its own address.
for (const owner of [dns, dns.promises, dns.Resolver.prototype, dns.promises.Resolver.prototype])
  refuse(owner, /^(lookup|resolve|reverse)/, (host) => host === '127.0.0.1');
refuse(childProcess, /^(spawn|exec|fork)/);
syncBuiltinESMExports();
log(isMainThread ? 'watching the process' : 'watching a thread');
