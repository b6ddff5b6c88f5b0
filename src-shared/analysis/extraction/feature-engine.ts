import { qualityGate } from '../../cleaning/epochs/quality.ts';
import { fitRepair, repairer } from '../../cleaning/epochs/repair.ts';
import { planCleaning, type CleaningPlan } from '../../cleaning/registry.ts';
import { messageOf, UserError } from '../../errors.ts';
import { bodyColumns, isBodyFeature } from '../../features/body.ts';
import { Epoch } from '../../features/epoch.ts';
import type { Column, Layout } from '../../features/feature.ts';
import {
  checkMicrostates,
  fitMicrostates,
  microstateColumns,
  microstateExtractor,
  peakTopographies,
} from '../../features/microstates/index.ts';
import { prepareFeature, type FeatureSettings } from '../../features/registry.ts';
import { listed, say, type Words } from '../../messages/message.ts';
import { range } from '../../numbers.ts';
import type { Random } from '../../random.ts';
import { electrodeName } from '../../signal/electrodes.ts';
import { endOf, type Montage, type Span } from '../../signal/signal.ts';
import type { JobContext, Source } from '../context.ts';
import { bodyValues } from './body-values.ts';
import { bridged } from './bridge.ts';
import { CachedValues, concatenated } from './cached-values.ts';
import { chunksOf } from './chunks.ts';
import { cutEpochs, type CutEpoch } from './epochs.ts';
import type { Extraction, FittedExtraction } from './extraction.ts';

/** An epoch as it was cut, or with one set of its channels repaired. */
interface Version {
  key: string;
  /** Kept only while something that is fitted still needs them. */
  samples: Float64Array[];
  values?: Float64Array;
}

/** An epoch that passed the quality gate. Nothing in it depends on any other epoch. */
export interface LoadedEpoch extends Span {
  plain: Version;
  /** Only the last is kept, or memory would grow with each fold. The cache has the features of the others. */
  repaired?: Version;
  /** The values of the heart and the skin. */
  body?: Float64Array;
}

export interface Skipped extends Span {
  cause: 'lost' | 'quality';
}

export interface Loaded {
  epochs: LoadedEpoch[];
  skipped: Skipped[];
}

/** What a recipe asks of the engine beyond its features. */
export interface Manner {
  /** Each epoch is cleaned without any signal after its end, as it would be live. */
  isCausal?: boolean;
  /** An epoch without good EEG is kept for the sake of its heart. */
  fallsBack?: boolean;
}

function namedAmong(montage: Montage, names?: readonly string[]): Montage {
  if (!names || montage.channels.length === 0) return montage;
  const channels = [...new Set(names.map((name) => electrodeName(name) ?? name))];
  const missing = channels.filter((name) => !montage.channels.includes(name));
  if (missing.length > 0)
    throw new UserError(say`The recipe needs channels that these recordings lack: ${listed(missing)}.`);
  return { ...montage, channels };
}

/** So that posting them to each worker of a pool makes no copy. A page that is not isolated has no such memory. */
function inSharedMemory(channels: Float64Array[]): Float64Array[] {
  if (typeof SharedArrayBuffer === 'undefined') return channels;
  const { length, byteLength } = channels[0];
  const buffer = new SharedArrayBuffer(channels.length * byteLength);
  return channels.map((values, channel) => {
    const copy = new Float64Array(buffer, channel * byteLength, length);
    copy.set(values);
    return copy;
  });
}

/** Turns signal into rows: `load` once, then `fit` on the training epochs and `rows` for any, in each fold. */
export class FeatureEngine {
  readonly layout: Layout;
  /** The steps for raw signal that this montage does not allow. */
  readonly rawWarnings: Words[] = [];
  readonly #montage: Montage;
  readonly #sourceSamples: number;
  readonly #plan: CleaningPlan;
  readonly #rawPlan: CleaningPlan;
  readonly #microstates: Extract<FeatureSettings, { id: 'microstates' }> | undefined;
  readonly #fixedColumns: Column[];
  readonly #bodyColumns: ReturnType<typeof bodyColumns>;
  readonly #epochSec: number;
  readonly #usesEeg: boolean;
  readonly #manner: Manner;
  readonly #overlap: number;
  readonly #fixed: CachedValues;
  readonly #gate: CachedValues;
  readonly #context: JobContext;

  /** Refuses at once, with the reason, what cannot work on this montage. */
  constructor(
    { epochSec, features: wanted, overlap = 0, bridgeSec = 0, ...steps }: Extraction,
    given: Montage,
    context: JobContext,
    manner: Manner = {},
  ) {
    const montage = namedAmong(given, steps.channels);
    this.#manner = manner;
    this.#overlap = overlap;
    this.#epochSec = epochSec;
    this.#bodyColumns = bodyColumns(wanted.filter(isBodyFeature), epochSec);
    if (montage.channels.length === 0 && this.#bodyColumns.length === 0)
      throw new UserError(
        say`There is no EEG here. Only the features of the heart and the skin can be computed.`,
      );
    const features = montage.channels.length > 0 ? wanted.filter((one) => !isBodyFeature(one)) : [];
    this.#usesEeg = features.length > 0;
    const { rawCleaning, cleaning } = this.#usesEeg ? steps : { rawCleaning: [], cleaning: [] };
    const plan = (this.#plan = planCleaning(cleaning, montage));
    const usable = rawCleaning.filter((step) => {
      try {
        return planCleaning([step], montage);
      } catch (error) {
        this.rawWarnings.push(say`Raw signal was not cleaned by "${step.id}". ${messageOf(error)}`);
        return false;
      }
    });
    this.#rawPlan = planCleaning([...usable, ...cleaning], montage);
    const { sampleRateHz } = plan.montage;
    this.#montage = montage;
    const mostCount = Math.floor(bridgeSec * montage.sampleRateHz);
    this.#context =
      mostCount === 0
        ? context
        : {
            ...context,
            readSamples: async (id, span) =>
              (await context.readSamples(id, span)).map((values) => bridged(values, mostCount)),
          };
    this.#sourceSamples = Math.round(epochSec * montage.sampleRateHz);
    const layout = (this.layout = {
      ...plan.montage,
      epochSamples: Math.round((this.#sourceSamples * sampleRateHz) / montage.sampleRateHz),
    });
    if (layout.epochSamples < 2)
      throw new UserError(say`An epoch of ${epochSec} s is too short at ${sampleRateHz} Hz.`);

    const fixed = features.flatMap((settings) =>
      settings.id === 'microstates' ? [] : { settings, ...prepareFeature(settings, layout) },
    );
    this.#fixed = new CachedValues(fixed, sampleRateHz, context);
    this.#fixedColumns = fixed.flatMap(({ columns }) => columns);
    this.#microstates = features.find((settings) => settings.id === 'microstates');
    if (this.#microstates) checkMicrostates(this.#microstates, layout);
    const names = new Set<string>();
    const twice = [...this.#fixedColumns, ...this.#bodyColumns].find(
      ({ name }) => names.size === names.add(name).size,
    );
    if (twice || features.length - fixed.length > 1)
      throw new UserError(say`Two features give the column ${twice?.name ?? 'microstates'}. Use each once.`);

    const judge = plan.quality && qualityGate(plan.quality, plan.montage);
    const passes = judge && {
      settings: plan.quality,
      compute: ({ channels }: Epoch) => [Number(judge([...channels]).outcome === 'kept')],
    };
    this.#gate = new CachedValues(passes ? [passes] : [], sampleRateHz, context);
  }

  get learnsFromData(): boolean {
    return this.#plan.repair !== undefined || this.#microstates !== undefined;
  }

  /** What a recording must have. */
  get needs(): Montage {
    return {
      channels: this.#usesEeg ? this.#montage.channels : [],
      sampleRateHz: this.#montage.sampleRateHz,
    };
  }

  get fixedColumnCount(): number {
    return this.#fixedColumns.length + this.#bodyColumns.length;
  }

  columns({ microstates }: FittedExtraction): Column[] {
    return [
      ...this.#fixedColumns,
      ...(microstates ? microstateColumns(microstates.maps.length) : []),
      ...this.#bodyColumns.map(({ name, unit, channels }) => ({ name, unit, channels })),
    ];
  }

  /** The epochs of an unbroken span. */
  async load(source: Source, span: Span, stepSamples?: number): Promise<Loaded> {
    const sampleCount = Math.round(this.#epochSec * source.sampleRateHz);
    const step = stepSamples ?? Math.max(1, Math.round(sampleCount * (1 - this.#overlap)));
    const spans = range(1 + Math.floor((span.sampleCount - sampleCount) / step)).map((at) => ({
      startSample: span.startSample + at * step,
      sampleCount,
    }));
    const plain = { key: '', samples: [], values: new Float64Array(this.#fixedColumns.length).fill(NaN) };
    const withoutEeg = ({ startSample }: Span): LoadedEpoch => ({ startSample, sampleCount, plain });
    let loaded: Loaded;
    if (!this.#usesEeg || source.channels.length === 0)
      loaded = { epochs: spans.map(withoutEeg), skipped: [] };
    else if (this.#manner.isCausal) {
      const each = await Promise.all(
        spans.map((one) => this.#loadEeg({ ...source, sampleCount: endOf(one) }, one, step)),
      );
      loaded = {
        epochs: each.flatMap(({ epochs }) => epochs),
        skipped: each.flatMap(({ skipped }) => skipped),
      };
    } else loaded = await this.#loadEeg(source, span, step);
    if (this.#manner.fallsBack && source.streams && this.#bodyColumns.length > 0 && !this.learnsFromData)
      loaded = {
        epochs: [...loaded.epochs, ...loaded.skipped.map(withoutEeg)].sort(
          (a, b) => a.startSample - b.startSample,
        ),
        skipped: [],
      };
    if (this.#bodyColumns.length === 0) return loaded;
    const measures = this.#bodyColumns.map(({ measure }) => measure);
    const values = await bodyValues(source, span, loaded.epochs, measures, this.#context);
    return { ...loaded, epochs: loaded.epochs.map((epoch, at) => ({ ...epoch, body: values[at] })) };
  }

  async #loadEeg(source: Source, span: Span, stepSamples: number): Promise<Loaded> {
    const loaded: Loaded = { epochs: [], skipped: [] };
    const skip = (spans: Span[], cause: Skipped['cause']): void =>
      spans.forEach(({ startSample, sampleCount }) =>
        loaded.skipped.push({ startSample, sampleCount, cause }),
      );
    const ratio = this.layout.sampleRateHz / this.#montage.sampleRateHz;
    const plan = source.preprocessed ? this.#plan : this.#rawPlan;
    const cut = { epochSamples: this.#sourceSamples, stepSamples };
    if (span.sampleCount < this.#sourceSamples) return loaded;
    for await (const chunk of chunksOf(source, span, this.#montage, plan, cut, this.#context)) {
      const { epochs, lost } = cutEpochs(chunk, cut, this.layout, ratio);
      const verdicts = await this.#gate.of(epochs);
      const kept = epochs.filter((_, index) => verdicts[index][0] !== 0);
      skip(lost, 'lost');
      skip(
        epochs.filter((_, index) => verdicts[index][0] === 0),
        'quality',
      );
      // With repair, which version is needed is not known before the fit.
      const values = this.#plan.repair ? [] : await this.#fixed.of(kept);
      loaded.epochs.push(...kept.map((epoch, index) => this.#keep(epoch, values.at(index))));
    }
    return loaded;
  }

  /** `knownRepair` is a rule that was already fitted on training epochs, to use again. */
  fit(
    training: readonly LoadedEpoch[],
    random: Random,
    knownRepair?: FittedExtraction['repair'],
  ): FittedExtraction {
    const settings = this.#plan.repair;
    const repair =
      knownRepair ??
      (settings
        ? fitRepair(
            settings,
            this.layout,
            training.map(({ plain }) => plain.samples),
            random,
          )
        : null);
    if (!this.#microstates) return { repair, microstates: null };
    const versions = this.#versions(training, repair).filter((version) => version !== null);
    // Found anew each time: kept, they would add a sixth of the signal's size in every worker.
    const peaksOf = (version: Version): Float32Array => peakTopographies(this.#epochOf(version));
    const peaks = {
      *[Symbol.iterator]() {
        for (const version of versions) yield peaksOf(version);
      },
    };
    return { repair, microstates: fitMicrostates(this.#microstates, this.layout, peaks, random) };
  }

  /** Null for an epoch that repair rejects. */
  async rows(
    epochs: readonly LoadedEpoch[],
    fitted: FittedExtraction,
    onProgress?: (done: number, total: number) => void,
  ): Promise<(Float64Array | null)[]> {
    const versions = this.#versions(epochs, fitted.repair);
    const missing = versions.filter((version): version is Version => version !== null && !version.values);
    const step = Math.ceil((10 * this.layout.sampleRateHz * 15) / this.layout.epochSamples);
    for (let done = 0; done < missing.length; done += step) {
      onProgress?.(done, missing.length);
      const batch = missing.slice(done, done + step);
      const values = await this.#fixed.of(batch.map(({ key, samples }) => ({ key, samples: () => samples })));
      batch.forEach((version, index) => (version.values = values[index]));
    }
    const states =
      this.#microstates && fitted.microstates
        ? microstateExtractor(this.#microstates, fitted.microstates, this.layout)
        : undefined;
    return versions.map((version, at) => {
      if (!version) return null;
      const more = [states?.compute(this.#epochOf(version)), epochs[at].body].filter(
        (part) => part !== undefined,
      );
      return more.length > 0 ? concatenated([version.values!, ...more]) : version.values!;
    });
  }

  #keep({ key, startSample, sampleCount, samples }: CutEpoch, values: Float64Array | undefined): LoadedEpoch {
    return {
      startSample,
      sampleCount,
      plain: { key, values, samples: this.learnsFromData ? inSharedMemory(samples()) : [] },
    };
  }

  #epochOf({ samples }: Version): Epoch {
    return new Epoch(samples, this.layout.sampleRateHz);
  }

  /** A repair depends only on which channels it replaces, so folds that agree on them share its features. */
  #versions(epochs: readonly LoadedEpoch[], rule: FittedExtraction['repair']): (Version | null)[] {
    if (!rule) return epochs.map(({ plain }) => plain);
    const repair = repairer(rule, this.layout);
    return epochs.map((epoch) => {
      const { plain } = epoch;
      const verdict = repair(plain.samples);
      if (verdict.outcome !== 'repaired') return verdict.outcome === 'kept' ? plain : null;
      const indices = verdict.channels
        .map((name) => this.layout.channels.indexOf(name))
        .sort((a, b) => a - b)
        .join();
      const key = `${plain.key} repaired ${indices}`;
      if (epoch.repaired?.key !== key) epoch.repaired = { key, samples: verdict.samples };
      return epoch.repaired;
    });
  }
}
