// Nothing is left out or left undefined without a word.
import type { Column } from '../../features/feature.ts';
import { countOf, say, type Words } from '../../messages/message.ts';
import type { Skipped } from './feature-engine.ts';

export function omissionWarnings(
  skipped: readonly Skipped[],
  rejectedCount: number,
  unreferencedCount = 0,
): Words[] {
  const countFor = (wanted: Skipped['cause']): number =>
    skipped.filter(({ cause }) => cause === wanted).length;
  const causes: [number, Words][] = [
    [countFor('lost'), say`in which a channel lost samples`],
    [countFor('quality'), say`that failed the quality gate`],
    [rejectedCount, say`that could not be repaired`],
    [unreferencedCount, say`whose baseline holds no good signal`],
  ];
  return causes.flatMap(([count, cause]) =>
    count > 0 ? say`Left out ${countOf(count, 'epoch')} ${cause}.` : [],
  );
}

/** `remedy` ends the sentence that says how many values are not defined. */
export function undefinedWarnings(
  rows: readonly Float64Array[],
  columns: readonly Column[],
  remedy: Words,
): Words[] {
  const affected = rows.filter((row) => row.some(Number.isNaN));
  if (affected.length === 0) return [];
  const names = columns
    .filter((_, column) => affected.some((row) => Number.isNaN(row[column])))
    .map(({ name }) => name);
  const more = names.length > 1 ? say` and ${countOf(names.length - 1, 'more column')}` : '';
  return [
    say`In ${countOf(affected.length, 'epoch')}, some values of ${names[0]}${more} are not defined, as on a flat channel. ${remedy}`,
  ];
}
