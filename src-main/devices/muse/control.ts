export type Reply = Record<string, unknown>;

/** Several times the longest reply known. */
const MAX_REPLY_CHARACTERS = 2048;

export function encodeCommand(text: string): Buffer {
  return Buffer.from([text.length + 1, ...Buffer.from(text, 'ascii'), 0x0a]);
}

function parsed(text: string): Reply | null {
  try {
    return JSON.parse(text) as Reply;
  } catch {
    return null;
  }
}

/** Joins the fragments of the headband's JSON replies. */
export class ReplyReader {
  #text = '';

  /** The replies that this notification completes. Its first byte counts the text; the rest is stale. */
  add(bytes: Buffer): Reply[] {
    const replies: Reply[] = [];
    for (const character of bytes.toString('latin1', 1, 1 + (bytes.at(0) ?? 0))) {
      this.#text = (this.#text + character).slice(-MAX_REPLY_CHARACTERS);
      const reply = character === '}' && this.#take();
      if (reply) replies.push(reply);
    }
    return replies;
  }

  /** Tries each opening brace, so that a reply whose end was lost does not spoil the next. */
  #take(): Reply | null {
    for (const { index } of this.#text.matchAll(/\{"/g)) {
      const reply = parsed(this.#text.slice(index));
      // Every reply ends in its result code; an object without one lies inside a reply.
      if (reply && 'rc' in reply) {
        this.#text = '';
        return reply;
      }
    }
    return null;
  }
}
