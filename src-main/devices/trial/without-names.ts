// A message can name a headset, a stream, a port or a folder, and people name those after themselves.
import { homedir, hostname } from 'node:os';
import type { Words } from '../../../src-shared/messages/message.ts';
import { english } from '../../../src-shared/messages/wording.ts';

const HIDDEN = '[hidden]';
const NAMED = [
  // What is quoted, and lists of what else is in reach.
  /(?<=")[^"]+(?=")/g,
  /(?<=(?:in reach|Choose one|Choose from|as in|streams on LSL)[: ] ?).+?(?=\.(?: |$))/gi,
  // Device ids, headsets' own names, and paths.
  /\b(?:lsl|muse|emotiv):\S+|\b(?:Muse\w*|[A-Z][A-Z\d]+)-[\dA-F]{4,}\b/g,
  /(?<![\w/])(?:\/|[A-Z]:\\)[^\s)]*[^\s).,]/g,
];

export function withoutNames(text: Words, names: readonly string[]): string {
  const known = [...names, homedir(), hostname()].filter((name) => name.length > 2);
  return [...known.sort((a, b) => b.length - a.length), ...NAMED].reduce<string>(
    (rest, name) => rest.replaceAll(name, HIDDEN),
    english(text),
  );
}
