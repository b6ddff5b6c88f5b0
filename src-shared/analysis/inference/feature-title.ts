import { directionOf } from '../../features/papers/asymmetry.ts';
import { joined, say, styled, term, type Words } from '../../messages/message.ts';
import { range } from '../../numbers.ts';
import { DISPLAY_BANDS } from '../../signal/spectrum.ts';

const KINDS: [RegExp, Words][] = [
  [/^log-band-power\.total-/, say`Log power`],
  [/^band-power\.total-/, say`Power`],
  [/^band-power\.relative-/, say`Relative power`],
  [/^log-band-power\.mean-/, say`Log power density`],
];

/** A column names its band in lower case, and the translations know it with a capital. */
export function bandWords(band: string): Words {
  const known = DISPLAY_BANDS.find(({ name }) => name.toLowerCase() === band);
  return known ? styled('lower', term(known.name)) : band;
}

/** What these columns have in common, in words where there are some: "Log power, alpha, Fz". */
export function featureTitle(names: readonly string[]): Words {
  const shared = (part: (name: string) => string): string =>
    names.every((name) => part(name) === part(names[0])) ? part(names[0]) : '';
  const [id, detail, place] = range(3).map((at) => shared((name) => name.split('.')[at] ?? ''));
  const direction =
    names.every((name) => directionOf(name) === directionOf(names[0])) && directionOf(names[0]);
  const kind = direction
    ? say`Asymmetry (${direction})`
    : KINDS.find(([pattern]) => names.every((name) => pattern.test(name)))?.[1];
  if (!kind) return joined([id, detail, place], '.') || say`Features`;
  const band = detail
    .split('-')
    .at(-1)!
    .replace(/(?<=\d)Hz$/, ' Hz');
  return joined([kind, band && bandWords(band), place], ', ');
}
