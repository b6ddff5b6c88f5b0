import type { SecureContext } from 'node:tls';
import { WebSocket } from 'ws';
import { UserError } from '../../../src-shared/errors.ts';
import { say } from '../../../src-shared/messages/message.ts';
import { fieldsOf, type Fields } from './json.ts';
import { CortexRefusal, explain, RESTART_LAUNCHER } from './messages.ts';
import { redact } from './redact.ts';
import { NAME_ROOT_FILE } from './trust.ts';

const DEFAULT_PORT = 6868;
const MAX_MESSAGE_BYTES = 1 << 20;
const CLOSE_MS = 500;
const CERTIFICATE_CODE = /CERT|SIGNATURE|ISSUER|INVALID_CA|INVALID_PURPOSE/;
const NO_ANSWER = say`EMOTIV Launcher does not answer. ${RESTART_LAUNCHER}`;

export function cortexPort(text = process.env.STILLWAVE_CORTEX_PORT): number {
  if (!text) return DEFAULT_PORT;
  if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= 65535) return Number(text);
  throw new UserError(
    say`STILLWAVE_CORTEX_PORT is not a port. Set it to a number from 1 to 65535, or remove it.`,
  );
}

/** JSON-RPC with the Cortex service on this computer. All that Cortex says reaches a person through `quote`. */
export class CortexSocket {
  readonly #socket: WebSocket;
  readonly #replyMs: number;
  readonly #secrets: string[] = [];
  /** Each is given every message, and null at the end. */
  readonly #listeners = new Set<(message: Fields | null) => void>();
  readonly #closed: Promise<void>;
  #ending: UserError | null = null;
  #lastId = 0;
  /** Settles once Cortex has proved who it is, or has failed to. */
  readonly opened: Promise<void>;

  constructor(port: number, secureContext: SecureContext, replyMs: number) {
    this.#replyMs = replyMs;
    const options = {
      secureContext,
      // Stated, because the default gives way to NODE_TLS_REJECT_UNAUTHORIZED.
      rejectUnauthorized: true,
      perMessageDeflate: false,
      maxPayload: MAX_MESSAGE_BYTES,
    };
    const socket = (this.#socket = new WebSocket(`wss://localhost:${port}`, options));
    const timer = setTimeout(() => this.end(new UserError(NO_ANSWER)), replyMs);
    this.#closed = new Promise((resolve) => socket.once('close', () => resolve()));
    this.opened = new Promise<void>((resolve, reject) => {
      socket.once('open', resolve);
      this.listen(() => undefined, reject);
    }).finally(() => clearTimeout(timer));
    socket.on('message', (data: Buffer) => this.#receive(data));
    socket.on('error', (error) => this.end(this.#explainError(error, port)));
    socket.on('close', () =>
      this.end(new UserError(say`EMOTIV Launcher closed the connection. ${RESTART_LAUNCHER}`)),
    );
  }

  keepSecret(secret: string): void {
    this.#secrets.push(secret);
  }

  /** The words of an error or a warning, which come as a string or inside an object. */
  quote(message: unknown): string {
    const text = typeof message === 'string' ? message : fieldsOf(message).behavior;
    return typeof text === 'string' ? redact(text, this.#secrets) : '';
  }

  /** Returns the function that stops listening. */
  listen(onMessage: (message: Fields) => void, onEnd: (error: UserError) => void): () => void {
    const listener = (message: Fields | null): void => (message ? onMessage(message) : onEnd(this.#ending!));
    if (this.#ending) onEnd(this.#ending);
    else this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  /** The next message that matches; null if time runs out or the socket ends. Call it before what causes the message. */
  next(matches: (message: Fields) => boolean, withinMs: number): Promise<Fields | null> {
    if (this.#ending) return Promise.resolve(null);
    return new Promise((resolve) => {
      const finish = (message: Fields | null): void => {
        clearTimeout(timer);
        stop();
        resolve(message);
      };
      const timer = setTimeout(finish, withinMs, null);
      const stop = this.listen(
        (message) => matches(message) && finish(message),
        () => finish(null),
      );
    });
  }

  async call(method: string, params: Fields = {}, withinMs = this.#replyMs): Promise<unknown> {
    const id = this.send(method, params);
    const reply = await this.next((message) => message.id === id, withinMs);
    if (!reply) throw this.#ending ?? new UserError(NO_ANSWER);
    if (!reply.error) return reply.result;
    const { code, message } = fieldsOf(reply.error);
    throw new CortexRefusal(code, this.quote(message));
  }

  /** Sends a request without waiting for its reply, and returns its id. */
  send(method: string, params: Fields): number {
    const id = ++this.#lastId;
    if (this.#socket.readyState === WebSocket.OPEN)
      this.#socket.send(JSON.stringify({ jsonrpc: '2.0', id, method, params }));
    return id;
  }

  throwIfEnded(): void {
    if (this.#ending) throw this.#ending;
  }

  /** Fails whatever waits with `error`, and begins to close. Only the first call counts. */
  end(error: UserError): void {
    if (this.#ending) return;
    this.#ending = error;
    const timer = setTimeout(() => this.#socket.terminate(), CLOSE_MS);
    void this.#closed.then(() => clearTimeout(timer));
    this.#socket.close(1000);
    for (const listener of [...this.#listeners]) listener(null);
    this.#listeners.clear();
  }

  /** Cortex closes the sessions of a socket that goes. */
  close(): Promise<void> {
    this.end(new UserError(say`The connection to EMOTIV Launcher was closed.`));
    return this.#closed;
  }

  #receive(data: Buffer): void {
    let message: Fields;
    try {
      message = fieldsOf(JSON.parse(data.toString()));
    } catch {
      return;
    }
    for (const listener of this.#listeners) listener(message);
  }

  #explainError({ code = '', message }: NodeJS.ErrnoException, port: number): UserError {
    if (code === 'ECONNREFUSED')
      return new UserError(
        say`EMOTIV Launcher is not running: nothing answers on port ${port} of this computer. Install it from emotiv.com, start it, and log in.`,
      );
    const text = this.quote(message);
    if (!CERTIFICATE_CODE.test(code))
      return new UserError(explain(say`The connection to EMOTIV Launcher failed`, text, RESTART_LAUNCHER));
    return new UserError(
      explain(
        say`The certificate of EMOTIV Launcher is not trusted, so nothing was sent to it`,
        text,
        say`${NAME_ROOT_FILE} If that does not help, check this computer's date and update EMOTIV Launcher.`,
      ),
    );
  }
}
