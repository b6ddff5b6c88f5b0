// The heart and the skin of each part, beside its ratings.
import { isOfHeart } from '../heart/beats.ts';
import { BODY_MEASURES, isOfSkin, type BodyMeasure } from '../heart/measures.ts';
import { joined, listed, say, type Words } from '../messages/message.ts';
import { meanOf } from '../signal/statistics.ts';
import { STREAM_KINDS, STREAM_TITLES } from '../signal/stream.ts';
import { baselineAmong, partsOf, type Part } from '../study/session/parts.ts';
import type { Session } from '../study/session/session.ts';
import type { PartColumn } from './answers.ts';
import { signed } from './sections.ts';

const SHOWN: BodyMeasure[] = ['meanBpm', 'rmssdMs', 'skinLevelUs'];

/** As in the study table: the mean over a part's phases. */
function valueIn({ body, phases }: Session, { spans }: Part, id: BodyMeasure): number | null {
  const values = spans.flatMap(
    (span) =>
      (phases.length > 0 ? body?.phases[phases.findIndex((one) => one === span)] : body?.whole)?.[id] ?? [],
  );
  return values.length > 0 ? meanOf(values) : null;
}

export function bodyColumnsOf(session: Session): PartColumn[] {
  const parts = partsOf(session);
  const baseline = baselineAmong(parts);
  return SHOWN.flatMap((id): PartColumn | [] => {
    if (parts.every((part) => valueIn(session, part, id) === null)) return [];
    const { title, unit, leastSec } = BODY_MEASURES[id];
    const decimals = isOfSkin(id) ? 2 : 0;
    const zero = baseline && parts.length > 1 ? valueIn(session, baseline, id) : null;
    const isBlank = parts.some((part) => valueIn(session, part, id) === null);
    return {
      title: say`${title} (${unit})`,
      isNumber: true,
      cellOf(part) {
        const value = valueIn(session, part, id);
        if (value === null) return null;
        return zero === null || part.spans[0] === baseline?.spans[0]
          ? value.toFixed(decimals)
          : signed(value - zero, decimals);
      },
      note:
        joined([
          zero !== null &&
            say`${title} is given for the row “${baseline!.title}”, and in the others as the change from it.`,
          isBlank && say`${title} is blank where a phase has less than ${leastSec} s of good signal.`,
        ]) || undefined,
    };
  });
}

export function heartFacts({ streams = [], body }: Session): [Words, Words][] {
  if (streams.length === 0) return [];
  const hasNoBeat =
    streams.some(isOfHeart) &&
    [body?.whole, ...(body?.phases ?? [])].every((one) => one?.meanBpm === undefined);
  const titles = listed([...new Set(streams.map(({ kind }) => STREAM_TITLES[kind]))], STREAM_KINDS.length);
  return [[say`Other signals`, hasNoBeat ? say`${titles}. No heartbeat was found.` : titles]];
}
