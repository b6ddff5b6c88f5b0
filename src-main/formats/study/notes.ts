// A session's annotations and review as texts that people can read, and that Stillwave can read back.
import { z } from 'zod';
import type { Span } from '../../../src-shared/signal/signal.ts';
import { LEVELS } from '../../../src-shared/study/session/levels.ts';
import { ANNOTATION_KINDS, reviewSchema, type Review } from '../../../src-shared/study/session/reviewing.ts';
import type { Annotation } from '../../../src-shared/study/session/session.ts';
import { quoted, unquoted } from './setup.ts';

export type SpanText = Span & { text: string };

const PREFIXES = {
  marker: 'Note',
  event: 'Event',
  external: 'External',
  manual: 'Manual',
  automatic: 'Automatic',
  problem: 'Problem',
} as const;
const KINDS = Object.values(PREFIXES).join('|');
export const RESERVED = new RegExp(`^((Phase|Answer|Review|${KINDS})[:/]|Stillwave|BAD_)`);

export const WORD = String.raw`([\w-]+|"(?:[^"\\]|\\.)*")`;
const NOTE = new RegExp(`^(?<bad>BAD_)?(?<kind>${KINDS})(?<channels>(?:/${WORD})*): (?<text>.*)$`, 's');
const REVIEW = /^Review: (state|note|paper|beat added|beat removed|bad channel|label\/(\w{1,40})) = (.+)$/;

export function token(text: string): string {
  return /^[\w-]+$/.test(text) ? text : quoted(text);
}

/** Quoted only if a reader would lose part of it. MNE takes `@@` to name a channel. */
export function phrase(text: string): string {
  return /^$|^["\s]|\s$|@@|[\p{Cc}\p{Cs}\u2028\u2029]/u.test(text) ? quoted(text) : text;
}

export function plain(text: string): string {
  const value = text.startsWith('"') ? unquoted(text) : text;
  return typeof value === 'string' ? value : text;
}

/** `write` renders the annotation's own text. */
export function noteText({ text, kind, channels, isBad }: Annotation, write = phrase): string {
  if (kind === 'marker' && !channels && !isBad && write(text) === text && !RESERVED.test(text)) return text;
  return `${isBad ? 'BAD_' : ''}${[PREFIXES[kind], ...(channels ?? []).map(token)].join('/')}: ${write(text)}`;
}

/** Null for a text without a prefix. */
export function parseNote({ text, ...span }: SpanText): Annotation | null {
  const parts = NOTE.exec(text)?.groups;
  if (!parts) return null;
  const channels = parts.channels.match(new RegExp(WORD, 'g'))?.map(plain);
  return {
    ...span,
    text: plain(parts.text),
    kind: ANNOTATION_KINDS.find((kind) => PREFIXES[kind] === parts.kind)!,
    ...(channels && { channels }),
    ...(parts.bad && { isBad: true }),
  };
}

/** None for a session that nobody has reviewed. */
export function reviewTexts({
  state,
  badChannels,
  overrides,
  note,
  paperForms = [],
  beats,
}: Review): string[] {
  return [
    ...(state === 'recorded' ? [] : [['state', state]]),
    ...badChannels.map((name) => ['bad channel', name]),
    ...Object.entries(overrides).map(([target, level]) => [`label/${target}`, level]),
    ...paperForms.map((form) => ['paper', form]),
    ...(beats?.added ?? []).map((sec) => ['beat added', sec]),
    ...(beats?.removed ?? []).map((sec) => ['beat removed', sec]),
    ...(note === '' ? [] : [['note', note]]),
  ].map(([name, value]) => `Review: ${name} = ${quoted(value)}`);
}

/** The review with what a text adds to it. Null if it is not one of `reviewTexts`. */
export function withReviewText(review: Review, text: string): Review | null {
  const match = REVIEW.exec(text);
  if (!match) return null;
  const [, name, target, written] = match;
  const value = unquoted(written);
  if (target) {
    const { data: level } = z.enum(LEVELS).safeParse(value);
    return level ? { ...review, overrides: { ...review.overrides, [target]: level } } : null;
  }
  if (name.startsWith('beat ')) {
    const beats = { added: [], removed: [], ...review.beats };
    const list = name === 'beat added' ? 'added' : 'removed';
    return typeof value === 'number'
      ? { ...review, beats: { ...beats, [list]: [...beats[list], value] } }
      : null;
  }
  const change =
    name === 'bad channel'
      ? { badChannels: [...review.badChannels, value] }
      : name === 'paper'
        ? { paperForms: [...(review.paperForms ?? []), value] }
        : { [name]: value };
  return reviewSchema.safeParse({ ...review, ...change }).data ?? null;
}
