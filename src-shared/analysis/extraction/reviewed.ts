// How a reviewer's bad spans and bad channels are kept out of everything that is computed.
import { interpolatorFor } from '../../cleaning/epochs/interpolation.ts';
import { clause, countOf, listed, say, type Words } from '../../messages/message.ts';
import { sum } from '../../numbers.ts';
import { electrodeName } from '../../signal/electrodes.ts';
import { positionOf } from '../../signal/positions.ts';
import { continuousParts, type SampleBlock, type Span } from '../../signal/signal.ts';
import { badSpansOf, sessionName, type Session } from '../../study/session/session.ts';
import type { Reviewed } from '../context.ts';

/** With fewer, as on a headband, the spline is a guess. */
const LEAST_GOOD_CHANNELS = 6;
const LEAST_GOOD_PER_BAD = 2;

/** Gaps, and bad spans on any good channel. Nothing is read, filtered or cut across either. */
export function breaksOf({ gaps, annotations = [], review }: Reviewed): Span[] {
  const isGood = (name: string): boolean => !review?.badChannels.includes(name);
  return [...gaps, ...badSpansOf({ annotations }).filter(({ channels }) => channels?.some(isGood) ?? true)];
}

/** How much of the signal within `spans` is marked bad. */
export function badSecIn(source: Reviewed, spans: readonly Span[]): number {
  const countBetween = (breaks: Span[]): number =>
    sum(spans.flatMap((span) => continuousParts(span, breaks)).map(({ sampleCount }) => sampleCount));
  return (countBetween(source.gaps) - countBetween(breaksOf(source))) / source.sampleRateHz;
}

function sortChannels({ channels, review }: Reviewed): Record<'good' | 'replaced' | 'unusable', string[]> {
  const bad = review?.badChannels ?? [];
  const placed = channels.filter((name) => positionOf(electrodeName(name) ?? ''));
  const good = placed.filter((name) => !bad.includes(name));
  const isEnough = good.length >= Math.max(LEAST_GOOD_CHANNELS, LEAST_GOOD_PER_BAD * bad.length);
  const replaced = isEnough ? bad.filter((name) => placed.includes(name)) : [];
  return { good, replaced, unusable: bad.filter((name) => !replaced.includes(name)) };
}

/** The bad channels among `wanted` that cannot be replaced. They must not be used. */
export function unusableChannels(source: Reviewed, wanted: readonly string[]): string[] {
  return sortChannels(source).unusable.filter((name) => wanted.includes(name));
}

/** Turns a stored block into one whose bad channels are estimated from the good ones, where that can be done. */
export function channelReplacer(source: Reviewed): (stored: SampleBlock) => SampleBlock {
  const { good, replaced } = sortChannels(source);
  if (replaced.length === 0) return (stored) => stored;
  const names = [...replaced, ...good];
  const interpolate = interpolatorFor(names);
  return (stored) => {
    const given = names.map((name) => new Float64Array(stored[source.channels.indexOf(name)]));
    const estimated = interpolate(given, [...replaced.keys()]);
    return source.channels.map((name, index) =>
      replaced.includes(name) ? new Float32Array(estimated[replaced.indexOf(name)]) : stored[index],
    );
  };
}

/** Gives up channels or sessions, whichever keeps the most channels times sessions, until no unusable one is left. */
export function withoutUnusable(
  all: readonly Session[],
  channels: readonly string[],
): { channels: string[]; sessions: Session[]; warnings: Words[] } {
  const unusable = all.map((session) => unusableChannels(session, channels));
  const commonFirst = [...Map.groupBy(unusable.flat(), (name) => name).values()]
    .sort((a, b) => b.length - a.length)
    .map(([name]) => name);
  const [{ dropped, sessions }] = [
    [],
    ...unusable,
    ...commonFirst.map((_, at) => commonFirst.slice(0, at + 1)),
  ]
    .map((names) => {
      const kept = all.filter((_, at) => unusable[at].every((name) => names.includes(name)));
      return { dropped: names, sessions: kept, size: kept.length * (channels.length - names.length) };
    })
    .sort((a, b) => b.size - a.size || a.dropped.length - b.dropped.length);
  const lost = all.filter((session) => !sessions.includes(session));
  const cause = say`marked bad, with too few good channels of known position for a replacement`;
  return {
    channels: channels.filter((name) => !dropped.includes(name)),
    sessions,
    warnings: [
      dropped.length > 0 &&
        say`Left ${countOf(dropped.length, 'channel')} out of every session (${listed(dropped)}): ${cause}.`,
      lost.length > 0 &&
        say`Left out ${countOf(lost.length, 'session')} (${idsOf(lost)}) with a channel ${cause}.`,
    ].filter((text) => text !== false),
  };
}

function idsOf(sessions: readonly Session[]): Words {
  return listed(sessions.map(sessionName));
}

export function twinWarnings(rawCount: number): Words[] {
  if (rawCount === 0) return [];
  return [
    say`Left out ${countOf(rawCount, 'raw session')} whose preprocessed version is used: one visit must not be on both sides of a test. To use the raw ones, choose only them.`,
  ];
}

export function exclusionWarnings(excluded: readonly Session[]): Words[] {
  if (excluded.length === 0) return [];
  return [say`Left out ${countOf(excluded.length, 'session')} excluded in Review: ${idsOf(excluded)}.`];
}

/** `secs` has an entry for each recording, and `what` says which of its signal was counted. */
export function badSpanWarnings(secs: readonly number[], what: Words): Words[] {
  const count = secs.filter((sec) => sec > 0).length;
  if (count === 0) return [];
  const total = Math.max(0.1, Number(sum(secs).toFixed(1)));
  return [
    say`Left out ${total} s of ${what} marked bad${secs.length > 1 ? clause`, in ${countOf(count, 'session')}` : clause``}.`,
  ];
}

export function replacementWarnings(sources: readonly Reviewed[], channels: readonly string[]): Words[] {
  const each = sources
    .map((source) => sortChannels(source).replaced.filter((name) => channels.includes(name)))
    .filter((names) => names.length > 0);
  if (each.length === 0) return [];
  const where = sources.length > 1 ? say` in ${countOf(each.length, 'session')}` : '';
  return [
    say`Replaced ${countOf(each.flat().length, 'bad channel')}${where} by a spherical spline from the good ones: ${listed([...new Set(each.flat())])}.`,
  ];
}
