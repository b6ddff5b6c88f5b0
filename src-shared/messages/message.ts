// A message stays data from where it arises to where it is shown, and is worded only there.

export interface Message {
  /** Its key in resources/translations: the English wording, with `{0}`, `{1}`, … for the params. */
  code: string;
  params: Param[];
}

/** A string is shown as it is, in every language: a name, a figure, or what a user wrote. */
export type Words = Message | string;
type Param = Words | number;

/** A stretch of wording that belongs to the message around it, so that translators see the whole sentence. */
class Clause {
  readonly strings: readonly string[];
  readonly params: (Param | Clause)[];

  constructor(strings: readonly string[], params: (Param | Clause)[]) {
    this.strings = strings;
    this.params = params;
  }
}

/** Within `say`, for each branch of a choice: say`Left out ${count} s${isBad ? clause` marked bad` : clause``}.` */
export function clause(strings: TemplateStringsArray, ...params: (Param | Clause)[]): Clause {
  return new Clause(strings, params);
}

export function say(strings: TemplateStringsArray, ...given: (Param | Clause)[]): Message {
  const params: Param[] = [];
  const codeOf = (whole: Clause): string =>
    whole.params.reduce<string>(
      (code, one, at) =>
        code + (one instanceof Clause ? codeOf(one) : `{${params.push(one) - 1}}`) + whole.strings[at + 1],
      whole.strings[0],
    );
  return { code: codeOf(new Clause(strings, given)), params };
}

export function isWords(value: unknown): value is Words {
  return typeof value === 'string' || isMessage(value);
}

export function isMessage(value: unknown): value is Message {
  const { code, params } = (value ?? {}) as Partial<Message>;
  return typeof code === 'string' && Array.isArray(params);
}

/** For a title that may be built in or a lab's own. Only one that a catalogue has word for word is translated. */
export function term(title: string): Message {
  return { code: title, params: [] };
}

/** For a title that is stored or exported in English, and goes through `term` where it is shown. */
export function stock<Title extends string>(title: Title): Title {
  return title;
}

export const WAY = 'way';

/** The command line names a flag where the window names a control. */
export function way(inTerminal: Words, inWindow: Words): Message {
  return { code: WAY, params: [inTerminal, inWindow] };
}

/** What is empty or absent is left out. By default the words are sentences. */
export function joined(all: readonly (Words | false | null | undefined)[], separator = ' '): Words {
  const params = all.filter((one): one is Words => Boolean(one));
  if (params.every((one) => typeof one === 'string')) return params.join(separator);
  return params.length === 1 ? params[0] : { code: params.map((_, at) => `{${at}}`).join(separator), params };
}

/** Some names, and how many more there are. */
export function listed(names: readonly Words[], shownCount = 8): Words {
  const shown = joined(names.slice(0, shownCount), ', ');
  return names.length > shownCount ? say`${shown} and ${names.length - shownCount} more` : shown;
}

export function anyOf(names: readonly Words[]): Words {
  return names.reduce((before, name) => say`${before} or ${name}`);
}

export function allOf(names: readonly Words[]): Words {
  return names.reduce((before, name) => say`${before} and ${name}`);
}

/** The nouns must be literals, or `npm run translations` cannot find them. */
export function countOf(count: number, noun: string, plural = `${noun}s`): Message {
  return { code: `{0} ${count === 1 ? noun : plural}`, params: [count.toLocaleString('en')] };
}

/** `sentence` adds a full stop where there is none. `date` and `time` take ISO 8601. */
export type Style = 'capital' | 'lower' | 'sentence' | 'date' | 'time';

export function styled(style: Style, words: Words): Message {
  return { code: `{0:${style}}`, params: [words] };
}

/** Equal for words that are the same. */
export function keyOfWords(words: Words | null | undefined): string {
  return JSON.stringify(words ?? null);
}

/** Each once, in order. */
export function distinct<T extends Words>(all: readonly T[]): T[] {
  return [...new Map(all.map((one) => [keyOfWords(one), one])).values()];
}
