import { directionOf } from '../../features/papers/asymmetry.ts';
import { joined, say, term, type Words } from '../../messages/message.ts';
import { range } from '../../numbers.ts';

const KINDS: [RegExp, Words][] = [
  [/^log-band-power\.total-/, say`Log power`],
  [/^band-power\.total-/, say`Power`],
  [/^band-power\.relative-/, say`Relative power`],
  [/^log-band-power\.mean-/, say`Log power density`],
];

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
  return joined([kind, band && term(band), place], ', ');
}
