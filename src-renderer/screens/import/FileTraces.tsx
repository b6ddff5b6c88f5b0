import type { ReactNode } from 'react';
import type { FilePreview } from '../../../src-shared/api/import.ts';
import { clamp } from '../../../src-shared/numbers.ts';
import { meanOf } from '../../../src-shared/signal/statistics.ts';
import { t } from '../../i18n.ts';

const LANE = 100;

type Traces = NonNullable<NonNullable<FilePreview['contents']>['traces']>;

function Lanes({
  traces: { channels, durationSec, unit = 'µV' },
  name,
}: {
  traces: Traces;
  name: string;
}): ReactNode {
  const centred = channels.map(({ valuesUv }) => {
    const middle = meanOf([...valuesUv].filter(Number.isFinite));
    return Array.from(valuesUv, (uv) => uv - middle);
  });
  // One scale for all, so that an odd channel stands out.
  const peaks = centred
    .map((values) => values.reduce((most, uv) => Math.max(most, Math.abs(uv) || 0), 0))
    .sort((a, b) => a - b);
  const laneUv = Number((2 * peaks[peaks.length >> 1] || 1).toPrecision(1));
  const pathOf = (values: number[], lane: number): string =>
    values
      .map((uv, at) =>
        Number.isNaN(uv)
          ? ''
          : `${Number.isFinite(values[at - 1]) ? 'L' : 'M'}${at} ${(LANE * (lane + 0.5 - clamp(uv / laneUv, -1, 1))).toFixed(1)}`,
      )
      .join('');
  const caption = t('{name}: the first {durationSec} s, with {laneUv} {unit} between lines', {
    unit,
    name,
    durationSec: Number(durationSec.toPrecision(2)),
    laneUv: String(laneUv),
  });
  return (
    <>
      <div className="import-lanes" dir="ltr">
        <div>
          {channels.map((channel) => (
            <span key={channel.name} className="clip">
              {channel.name}
            </span>
          ))}
        </div>
        <svg
          viewBox={`0 0 ${centred[0].length} ${LANE * channels.length}`}
          preserveAspectRatio="none"
          role="img"
          aria-label={caption}
        >
          {centred.map((values, lane) => (
            <path key={lane} d={pathOf(values, lane)} />
          ))}
        </svg>
      </div>
      <figcaption className="muted small">{caption}</figcaption>
    </>
  );
}

/** `look` is undefined while the file is being read. */
export function FileTraces({ look }: { look: FilePreview | undefined }): ReactNode {
  const traces = look?.contents?.traces;
  return (
    <figure className="import-traces">
      {traces ? (
        <Lanes traces={traces} name={look.name} />
      ) : (
        <p className="muted small">
          {look ? t('{name}: no traces until it can be read.', { name: look.name }) : t('Opening')}
        </p>
      )}
    </figure>
  );
}
