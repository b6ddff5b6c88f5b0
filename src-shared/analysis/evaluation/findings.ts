import { importancesOf } from '../../learning/estimator.ts';
import type { Words } from '../../messages/message.ts';
import { sum } from '../../numbers.ts';
import type { Findings } from './evaluation.ts';
import type { StageTrace } from './fit.ts';

const MAX_LISTED_FEATURES = 40;

function addTo(totals: Map<string, number>, key: string, amount: number): void {
  totals.set(key, (totals.get(key) ?? 0) + amount);
}

/** What one stage chose in one fold, without its model, which can be large. */
export interface StageChoices extends Pick<StageTrace, 'notes' | 'extraction'> {
  columnCount: number;
  keptNames: string[];
  importances: number[] | null;
}

export function choicesOf({ columns, notes, estimator, fusion, extraction }: StageTrace): StageChoices {
  const parts = [{ estimator, weight: fusion?.weight ?? 1 }, ...(fusion?.others ?? [])];
  const keptNames = parts.flatMap((part) => part.estimator.kept.map((column) => columns[column].name));
  const each = parts.map((part) => importancesOf(part.estimator)?.map((value) => value * part.weight));
  return {
    notes,
    extraction,
    columnCount: columns.length,
    keptNames,
    importances: each.every((own) => own !== undefined) ? each.flat() : null,
  };
}

/** Gathers what one stage chose in each fold. */
export class FindingsTally {
  readonly #channels: string[];
  #first: Pick<Findings, 'notes' | 'columnCount' | 'microstates'> = {
    notes: [],
    columnCount: 0,
    microstates: null,
  };
  #foldCount = 0;
  readonly #kept = new Map<string, number>();
  readonly #weights = new Map<string, number>();
  readonly #chosenChannels = new Map<string, number>();
  readonly #bandScores = new Map<string, number>();
  readonly #bandTrials = new Map<string, number>();
  readonly #chosenBands = new Map<string, number>();

  constructor(channels: string[]) {
    this.#channels = channels;
  }

  add({ columnCount, notes, keptNames, importances, extraction: { microstates } }: StageChoices): void {
    if (this.#foldCount++ === 0) {
      const maps = microstates && {
        channels: this.#channels,
        maps: microstates.maps,
        explainedVariance: microstates.explainedVariance,
      };
      this.#first = { notes, columnCount, microstates: maps };
    }
    const total = sum(importances ?? []) || 1;
    keptNames.forEach((name, at) => {
      addTo(this.#kept, name, 1);
      if (importances) addTo(this.#weights, name, importances[at] / total);
    });
    for (const note of notes) {
      if (note.kind === 'channels')
        for (const { name, isChosen } of note.channels) addTo(this.#chosenChannels, name, Number(isChosen));
      if (note.kind !== 'bands') continue;
      addTo(this.#chosenBands, note.chosen.join(' '), 1);
      for (const { bands, score } of note.subsets) {
        addTo(this.#bandScores, bands.join(' '), score);
        addTo(this.#bandTrials, bands.join(' '), 1);
      }
    }
  }

  findings(title: Words): Findings {
    const shareOf = (count = 0): number => Math.min(1, count / this.#foldCount);
    const features = [...this.#kept].map(([name, count]) => ({
      name,
      share: shareOf(count),
      weight: this.#weights.size > 0 ? (this.#weights.get(name) ?? 0) / this.#foldCount : null,
    }));
    const saysNothing =
      features.length === this.#first.columnCount &&
      features.every(({ share, weight }) => share === 1 && weight === null);
    return {
      title,
      ...this.#first,
      channelShares: [...this.#chosenChannels].map(([name, count]) => ({ name, share: shareOf(count) })),
      bandSubsets: [...this.#bandScores]
        .map(([key, score]) => ({
          bands: key.split(' '),
          meanScore: score / this.#bandTrials.get(key)!,
          share: shareOf(this.#chosenBands.get(key)),
        }))
        .sort((a, b) => b.meanScore - a.meanScore),
      features: saysNothing
        ? []
        : features
            .sort((a, b) => (b.weight ?? 0) - (a.weight ?? 0) || b.share - a.share)
            .slice(0, MAX_LISTED_FEATURES),
    };
  }
}
