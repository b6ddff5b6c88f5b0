// What the commands that read the study table share.
import { InvalidArgumentError, Option, type Command } from 'commander';
import { exclusionWarnings } from '../../src-shared/analysis/extraction/reviewed.ts';
import { bandsIn } from '../../src-shared/study/released-keys.ts';
import {
  DATA_KINDS,
  dataKindsIn,
  distinctVisits,
  type DataKind,
} from '../../src-shared/study/session/session.ts';
import { isExcluded } from '../../src-shared/study/variables/labels.ts';
import { Study } from '../../src-shared/study/variables/study.ts';
import { studyTable, type StudyTable, type TableLevel } from '../../src-shared/study/variables/table.ts';
import { labellingFor, PRESETS, type Labelling } from '../../src-shared/study/variables/targets.ts';
import type { Core } from '../core.ts';
import { warn } from './command.ts';

export async function studyIn(core: Core): Promise<Study> {
  return new Study(
    await core.call('sessions.list'),
    bandsIn(await core.call('settings.get')),
    await core.call('study.roster'),
  );
}

export interface TargetOptions {
  labels?: string;
  target?: string;
  cut?: number[];
}

function cutoffList(text: string): number[] {
  const cutoffs = listOf(text).map((one) => (one === '' ? NaN : Number(one)));
  if (cutoffs.every(Number.isFinite)) return cutoffs;
  throw new InvalidArgumentError('It must be numbers with commas between them, such as 5,10.');
}

export function withTargetOptions(command: Command): Command {
  return command
    .addOption(
      new Option('--labels <scheme>', 'a preset labelling rule')
        .choices(PRESETS.map(({ id }) => id))
        .conflicts(['target', 'cut']),
    )
    .option('--target <id>', 'in place of --labels: a variable from `stillwave variables`')
    .option('--cut <values>', 'with --target: the lowest value of each class above the first', cutoffList)
    .hook('preAction', () => {
      const { labels, target } = command.opts<TargetOptions>();
      if (labels === undefined && target === undefined)
        command.error("error: required option '--labels <scheme>' not specified. Give it, or --target.");
    });
}

export function labellingOf(study: Study, { labels, target, cut }: TargetOptions): Labelling {
  if (target === undefined) return { scheme: labels! };
  const isPreset =
    !cut && PRESETS.some(({ id }) => id === target) && !study.variables.some(({ id }) => id === target);
  return isPreset ? { scheme: target } : labellingFor(study.variable(target), cut);
}

export const listOf = (text: string): string[] => text.split(',').map((item) => item.trim());

export function dataOption(description: string): Option {
  return new Option('--data <kind>', description).choices(DATA_KINDS);
}

/** Says what it leaves out. */
export function tableIn(study: Study, level: TableLevel, kind?: DataKind): StudyTable {
  const table = studyTable(study, level, kind);
  if (!kind && dataKindsIn(study.sessions).length > 1)
    warn([`Only ${table.dataKind} sessions are counted. Choose another kind with --data.`]);
  if (table.dataKind === 'simulated') warn(['This is simulated data.']);
  warn(
    exclusionWarnings(
      distinctVisits(study.sessions).filter((one) => one.dataKind === table.dataKind && isExcluded(one)),
    ),
  );
  return table;
}
