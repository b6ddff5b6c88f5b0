import { memo, type ReactNode } from 'react';
import { listed } from '../../../../src-shared/messages/message.ts';
import { positionOf } from '../../../../src-shared/signal/positions.ts';
import { endOf, type Span } from '../../../../src-shared/signal/signal.ts';
import {
  bandPower,
  DISPLAY_BANDS,
  meanSpectrum,
  type Band,
  type Spectrum,
} from '../../../../src-shared/signal/spectrum.ts';
import { asymmetries, LEAST_WINDOW_SEC } from '../../../../src-shared/signal/stretch-spectra.ts';
import type { Session } from '../../../../src-shared/study/session/session.ts';
import { clockTime } from '../../../../src-shared/text.ts';
import { t } from '../../../i18n.ts';
import { ColourScale } from '../../../plots/ColourScale.tsx';
import { ScalpMap } from '../../../plots/ScalpMap.tsx';
import { Spectrogram } from '../../../plots/Spectrogram.tsx';
import { BandPowers, SpectrumPlot } from '../../../plots/spectra.tsx';
import { useStore } from '../../../store.ts';
import { selection } from '../selection.ts';
import { longestReadSamples } from './use-page.ts';
import { useSpectra, type Measured } from './use-spectra.ts';

const LONGEST_SEC = 300;
/** Fewer electrodes than this make no picture of a scalp. */
const LEAST_MAPPED = 4;
const POWER = new Intl.NumberFormat('en', { maximumSignificantDigits: 2, notation: 'compact' });
const SIGNED = new Intl.NumberFormat('en', {
  minimumFractionDigits: 2,
  maximumFractionDigits: 2,
  signDisplay: 'exceptZero',
});

interface BandProps {
  names: string[];
  spectra: Spectrum[];
  bands: Band[];
}

function BandMaps({ names, spectra, bands }: BandProps): ReactNode {
  const placed = names.flatMap((name, index) => (positionOf(name) ? index : []));
  if (placed.length < LEAST_MAPPED)
    return (
      <p className="small muted">
        {t('Scalp maps need {count} channels with 10-20 names.', { count: LEAST_MAPPED })}
      </p>
    );
  return (
    <figure>
      <figcaption>{t('Band power on the scalp (µV², nose up, each on its own scale)')}</figcaption>
      <div className="band-maps">
        {bands.map((band) => {
          const powers = placed.map((index) => bandPower(spectra[index], band));
          const [low, high] = [Math.min(...powers), Math.max(...powers)];
          const strongest = names[placed[powers.indexOf(high)]];
          const label = t('{name}, {lowHz}–{highHz} Hz: strongest at {strongest}', {
            name: t(band.name),
            lowHz: band.lowHz,
            highHz: band.highHz,
            strongest,
          });
          return (
            <div key={t(band.name)} title={label}>
              {t(band.name)}
              <ScalpMap
                label={label}
                channels={placed.map((index) => names[index])}
                values={powers}
                range={[low, high]}
              />
              <ColourScale low={POWER.format(low)} high={POWER.format(high)} />
            </div>
          );
        })}
      </div>
    </figure>
  );
}

function Asymmetry({ names, spectra, bands }: BandProps): ReactNode {
  const columns = bands.map((band) => asymmetries(names, spectra, band));
  if (!columns.at(0)?.length)
    return <p className="small muted">{t('Asymmetry needs a left and right pair, such as F3 and F4.')}</p>;
  return (
    <figure>
      <figcaption>{t('Asymmetry (ln right − ln left; above 0 is more power on the right)')}</figcaption>
      <table className="asymmetry figures" aria-label={t('Asymmetry')}>
        <thead>
          <tr>
            <th>{t('Pair')}</th>
            {bands.map(({ name }) => (
              <th key={t(name)}>{t(name)}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {columns[0].map(({ left, right }) => (
            <tr key={left}>
              <th scope="row">
                {right}/{left}
              </th>
              {columns.map((column, index) => {
                const pair = column.find((one) => one.left === left);
                return <td key={index}>{pair ? SIGNED.format(pair.value).replace('-', '−') : '–'}</td>;
              })}
            </tr>
          ))}
        </tbody>
      </table>
    </figure>
  );
}

const Figures = memo(function Figures(props: { measured: Measured; sampleRateHz: number }): ReactNode {
  const { span, names, spectra } = props.measured;
  if (!spectra) {
    return (
      <p className="muted">
        {names.length === 0
          ? t('Every channel here is marked bad.')
          : t('A spectrum needs {leastWindowSec} s of unbroken signal. Select a longer span.', {
              leastWindowSec: LEAST_WINDOW_SEC,
            })}
      </p>
    );
  }
  const mean = meanSpectrum(spectra.channels);
  const bands = DISPLAY_BANDS.filter(({ highHz }) => highHz <= props.sampleRateHz / 2);
  return (
    <>
      <div className="row">
        <SpectrumPlot spectrum={mean} />
        <BandPowers spectrum={mean} />
      </div>
      <Spectrogram spectra={spectra} span={span} sampleRateHz={props.sampleRateHz} />
      <BandMaps names={names} spectra={spectra.channels} bands={bands} />
      <Asymmetry names={names} spectra={spectra.channels} bands={bands} />
    </>
  );
});

/** Of the selection, or else of the page. */
export function Measures({ session, page }: { session: Session; page: Span }): ReactNode {
  const selected = useStore(selection);
  const { sampleRateHz, review } = session;
  const { startSample, sampleCount: wantedCount } = selected ?? page;
  const longest = Math.min(Math.round(LONGEST_SEC * sampleRateHz), longestReadSamples(session));
  const span = {
    startSample,
    sampleCount: Math.min(wantedCount, longest, session.sampleCount - startSample),
  };
  // A bad channel is measured only if it is asked for by name.
  const names = session.channels.filter(
    (name) => selected?.channels?.includes(name) ?? !review.badChannels.includes(name),
  );
  const { measured, isStale } = useSpectra(session, span, names);
  return (
    <section className="stack tight measures" aria-label={t('Measures')} aria-busy={isStale}>
      <h2>
        {selected ? t('Selection') : t('This page')}{' '}
        <span className="muted small figures">
          {clockTime(startSample / sampleRateHz)}–{clockTime(endOf(span) / sampleRateHz)}
          {wantedCount > longest && ` ${t('(its start only)')}`},{' '}
          {selected?.channels
            ? t(listed(names, 3))
            : t('{count, plural, one {# good channel} other {# good channels}}', { count: names.length })}
        </span>
      </h2>
      {measured && <Figures measured={measured} sampleRateHz={sampleRateHz} />}
      <p className="small muted">
        {t('Of the stored signal, bad spans included: no montage, filter or cleaning.')}
      </p>
    </section>
  );
}
