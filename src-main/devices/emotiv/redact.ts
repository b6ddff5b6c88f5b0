const HIDDEN = '[hidden]';
const MAX_TEXT_LENGTH = 400;
/** An echo may be cut short or escaped, so any piece this long counts. */
const PIECE_LENGTH = 8;
/** Longer than any word or id. It catches a token that another connection was given. */
const KEY_LIKE = /[\w+=-]{40,}(\.[\w+=-]+)*/g;

/** Text from Cortex as one short line, without any of `secrets`. */
export function redact(text: string, secrets: readonly string[]): string {
  const head = text.slice(0, 4 * MAX_TEXT_LENGTH);
  const isSecret = new Uint8Array(head.length);
  for (const secret of secrets.filter(Boolean)) {
    const length = Math.min(PIECE_LENGTH, secret.length);
    for (let at = 0; at + length <= head.length; at++)
      if (secret.includes(head.slice(at, at + length))) isSecret.fill(1, at, at + length);
  }
  return head
    .split('')
    .map((character, at) => (isSecret[at] ? (isSecret[at - 1] ? '' : HIDDEN) : character))
    .join('')
    .replace(KEY_LIKE, HIDDEN)
    .replace(/[\p{Cc}\s]+/gu, ' ')
    .trim()
    .slice(0, MAX_TEXT_LENGTH);
}
