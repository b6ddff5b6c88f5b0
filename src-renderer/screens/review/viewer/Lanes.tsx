import { useState, type ReactNode } from 'react';
import { intervalsOf } from '../../../../src-shared/heart/peaks.ts';
import { argMax, range } from '../../../../src-shared/numbers.ts';
import { extremeIndices } from '../../../../src-shared/signal/decimate.ts';
import type { Span } from '../../../../src-shared/signal/signal.ts';
import { quantileOf } from '../../../../src-shared/signal/statistics.ts';
import {
  runsWithin,
  secAt,
  STREAM_TITLES,
  type Period,
  type StreamRun,
} from '../../../../src-shared/signal/stream.ts';
import { canEdit } from '../../../../src-shared/study/review/review.ts';
import type { Session } from '../../../../src-shared/study/session/session.ts';
import { clockTime } from '../../../../src-shared/text.ts';
import { Checkbox } from '../../../components/controls/fields.tsx';
import { t } from '../../../i18n.ts';
import { pathThrough } from '../../../plots/polyline.ts';
import { useStore } from '../../../store.ts';
import { BeatLayer } from './BeatLayer.tsx';
import { useStreams } from './use-streams.ts';
import { changeView, view } from './view.ts';

const WIDTH_POINTS = 900;
const SNAP_SEC = 0.08;
/** On a longer page, beats lie too close to be told apart. */
const MOST_BEAT_PAGE_SEC = 60;

type Line = [sec: number, value: number][];

function lineOf(runs: readonly StreamRun[], channel: number): Line {
  return runs.flatMap((run): Line => [
    ...Array.from(extremeIndices(run.block[channel], WIDTH_POINTS), (at): Line[number] => [
      secAt(run, at),
      run.block[channel][at],
    ]),
    [0, NaN],
  ]);
}

interface LaneProps {
  title: string;
  unit: string;
  lines: Line[];
  period: Period;
  /** So that an even signal draws an even line. */
  leastSpan?: number;
  remark?: string;
  children?: ReactNode;
}

/** Each page has its own scale, which the lane states. */
function Lane({
  title,
  unit,
  lines,
  period: { fromSec, toSec },
  leastSpan = 1e-9,
  remark,
  children,
}: LaneProps): ReactNode {
  const values = lines
    .flat()
    .flatMap(([sec, value]) => (sec >= fromSec && sec <= toSec && !Number.isNaN(value) ? value : []));
  const [least, most] = [
    values.reduce((a, b) => Math.min(a, b), Infinity),
    values.reduce((a, b) => Math.max(a, b), -Infinity),
  ];
  const span = 1.25 * Math.max(leastSpan, most - least);
  const figure = (value: number): string => String(Number(value.toPrecision(3))).replace('-', '−');
  return (
    <div className="lane" role="group" aria-label={title}>
      <span className="lane-title">{title}</span>
      <div className="lane-plot">
        <svg viewBox="0 0 1 1" preserveAspectRatio="none" aria-hidden>
          {lines.map((line, at) => (
            <path
              key={at}
              d={pathThrough(
                line.map(([sec, value]) => [
                  (sec - fromSec) / (toSec - fromSec),
                  0.55 - (value - (least + most) / 2) / span,
                ]),
              )}
            />
          ))}
        </svg>
        <span className="lane-note figures">
          {remark ??
            (values.length > 0
              ? t('{least} to {most} {unit}', { least: figure(least), most: figure(most), unit })
              : t('no signal'))}
        </span>
        {children}
      </div>
    </div>
  );
}

/** The signals beside the EEG, on the same page. */
export function Lanes({ session, span }: { session: Session; span: Span }): ReactNode {
  const page = useStreams(session, span);
  const [wantsEditing, setEditing] = useState(false);
  const { hasLanes } = useStore(view);
  const isAlone = session.channels.length === 0;
  if (!page) return isAlone && <div className="grow" />;
  const { period, signals, beats } = page;
  const source = beats.source && signals[beats.source.signal];
  const hasBeats = beats.beatsSec.some((sec) => sec >= period.fromSec && sec < period.toSec);
  const showsBeats = period.toSec - period.fromSec <= MOST_BEAT_PAGE_SEC;
  const isEditing = wantsEditing && showsBeats && canEdit(session);
  const isOpen = hasLanes || isAlone;

  const snap = (sec: number): number => {
    const run =
      source?.header.kind === 'ecg'
        ? runsWithin(source.runs, { fromSec: sec - SNAP_SEC, toSec: sec + SNAP_SEC }).at(0)
        : undefined;
    if (!run) return sec;
    const values = [...run.block[beats.source!.channel]];
    const middle = quantileOf(values, 0.5);
    return secAt(run, Math.max(0, argMax(values.map((value) => Math.abs(value - middle) || 0))));
  };
  const beatLayer = showsBeats && (
    <BeatLayer session={session} page={page} isEditing={isEditing} snap={snap} />
  );
  const rates = beats.stretches.flatMap((own): Line => [
    ...intervalsOf(own).map((sec, at): Line[number] => [own[at + 1], 60 / sec]),
    [0, NaN],
  ]);
  const faultCount = beats.faults.filter(({ sec }) => sec >= period.fromSec && sec < period.toSec).length;
  return (
    <div className={isAlone ? 'lanes alone' : 'lanes'}>
      <div className="row small">
        {!isAlone && (
          <Checkbox checked={hasLanes} onChange={(checked) => changeView({ hasLanes: checked })}>
            <span className="small muted">{t('Other signals')}</span>
          </Checkbox>
        )}
        {isOpen && source && showsBeats && canEdit(session) && (
          <Checkbox checked={isEditing} onChange={setEditing}>
            <span className="small muted">{t('Edit beats')}</span>
          </Checkbox>
        )}
        <span className="muted grow clip">
          {isOpen &&
            (isEditing
              ? t('Click to add a beat. Drag one to move it, or select it and press Delete.')
              : faultCount > 0 &&
                t('{faultCount, plural, one {# beat} other {# beats}} corrected on this page', {
                  faultCount,
                }))}
        </span>
      </div>
      {isOpen && (
        <div className="lane-list" tabIndex={0} role="group" aria-label={t('Other signals')}>
          {signals.map((signal, at) => {
            const { kind, channels, unit } = signal.header;
            if (kind === 'intervals' || (kind === 'rate' && source)) return null;
            const runs = runsWithin(signal.runs, period);
            const shown =
              kind === 'motion' || kind === 'eog'
                ? [...channels.keys()]
                : [signal === source ? beats.source!.channel : 0];
            return (
              <Lane
                key={at}
                title={t(STREAM_TITLES[kind])}
                unit={unit}
                period={period}
                lines={shown.map((channel) => lineOf(runs, channel))}
              >
                {signal === source && beatLayer}
              </Lane>
            );
          })}
          {source && (
            <Lane
              title={t('Heart rate')}
              unit="bpm"
              period={period}
              lines={[rates]}
              leastSpan={20}
              remark={hasBeats ? undefined : t('No heartbeat')}
            >
              {source.header.kind === 'intervals' && beatLayer}
            </Lane>
          )}
        </div>
      )}
      {isAlone && (
        <div className="row lane-axis small muted figures">
          {range(6).map((at) => (
            <span key={at}>{clockTime(period.fromSec + (at * (period.toSec - period.fromSec)) / 5)}</span>
          ))}
        </div>
      )}
    </div>
  );
}
