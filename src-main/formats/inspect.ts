import type { FileChannel, RecordingFile } from './recording-file.ts';

export interface Inspection extends Pick<
  RecordingFile,
  'format' | 'startedAt' | 'dataKind' | 'annotations' | 'gaps' | 'warnings'
> {
  /** The statistics skip missing values, and are null for a channel that has no others. */
  channels: (Omit<FileChannel, 'sampleCount'> & { samples: number } & Record<
      'mean' | 'min' | 'max',
      number | null
    >)[];
}

const VALUES_PER_READ = 2 ** 20;

export function inspect(file: RecordingFile): Inspection {
  const statistics = file.channels.map(() => ({ count: 0, total: 0, min: Infinity, max: -Infinity }));
  for (const indices of Map.groupBy(
    file.channels.keys(),
    (index) => file.channels[index].sampleRateHz,
  ).values()) {
    const { sampleCount } = file.channels[indices[0]];
    const step = Math.ceil(VALUES_PER_READ / indices.length);
    for (let startSample = 0; startSample < sampleCount; startSample += step) {
      file
        .read(indices, { startSample, sampleCount: Math.min(step, sampleCount - startSample) })
        .forEach((values, position) => {
          const own = statistics[indices[position]];
          for (const value of values) {
            if (Number.isNaN(value)) continue;
            own.count++;
            own.total += value;
            if (value < own.min) own.min = value;
            if (value > own.max) own.max = value;
          }
        });
    }
  }
  const channels = file.channels.map(({ sampleCount, ...channel }, index) => {
    const { count, total, min, max } = statistics[index];
    return {
      ...channel,
      samples: sampleCount,
      ...(count > 0 ? { mean: total / count, min, max } : { mean: null, min: null, max: null }),
    };
  });
  return {
    format: file.format,
    startedAt: file.startedAt,
    dataKind: file.dataKind,
    channels,
    annotations: file.annotations,
    gaps: file.gaps,
    warnings: [...(file.doubts ?? []), ...file.warnings],
  };
}
