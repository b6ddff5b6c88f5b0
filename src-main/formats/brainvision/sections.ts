// The header and marker files are laid out like INI files.
import { say, type Words } from '../../../src-shared/messages/message.ts';
import { decodeText } from '../text.ts';

/** Keys are in lower case. */
export type Section = Map<string, string>;

export function kindOfFile(bytes: Uint8Array): 'header' | 'marker' | null {
  // Without their zero bytes, the UTF-16 forms read like the others.
  const start = Buffer.from(bytes.subarray(0, 400)).toString('latin1').replaceAll('\0', '');
  const kind = /^\W*Brain ?Vision[^\r\n]* (Header|Marker) File/i.exec(start)?.[1];
  return kind ? (kind.toLowerCase() as 'header' | 'marker') : null;
}

/** A file that was edited can mix encodings, so one line in a code page does not decide for the others. */
function* linesOf(bytes: Uint8Array): Generator<ReturnType<typeof decodeText>> {
  const whole = decodeText(bytes);
  const text = whole.guessed ? Buffer.from(bytes).toString('latin1') : whole.text;
  for (const [line] of text.matchAll(/[^\r\n]+/g))
    yield whole.guessed && /\P{ASCII}/u.test(line)
      ? decodeText(Buffer.from(line, 'latin1'))
      : { text: line, guessed: false };
}

/** Finds sections by their name in lower case. The bytes tell the code page, since editors leave `Codepage` stale. */
export function parseSections(bytes: Uint8Array, warnings: Words[]): (name: string) => Section {
  const sections = new Map<string, Section>();
  let current: Section | undefined;
  let hasForeignLetters = false;
  for (const { text, guessed } of linesOf(bytes)) {
    const line = text.trim();
    const name = /^\[(.*)\]$/.exec(line)?.[1].trim().toLowerCase();
    const equals = line.indexOf('=');
    // The comment is free text, and comes last.
    if (name === 'comment') break;
    if (name !== undefined) sections.set(name, (current = sections.get(name) ?? new Map<string, string>()));
    else if (equals > 0 && !line.startsWith(';')) {
      current?.set(line.slice(0, equals).trim().toLowerCase(), line.slice(equals + 1).trim());
      hasForeignLetters ||= guessed && /[^\p{ASCII}µ°]/u.test(line);
    }
  }
  if (hasForeignLetters)
    warnings.push(
      say`Its text is not Unicode and was read as Western European. Check the letters in names and markers.`,
    );
  return (name) => sections.get(name) ?? new Map<string, string>();
}

export function fieldsOf(value: string): string[] {
  return value.split(',').map((field) => field.trim().replaceAll('\\1', ','));
}
