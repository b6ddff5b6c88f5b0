// Every command of the command line. The manual's list of them is made from this.
import { Command } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import { backup } from './commands/backup.ts';
import { cohort } from './commands/cohort.ts';
import { course } from './commands/course.ts';
import { devices } from './commands/devices.ts';
import { doctor } from './commands/doctor.ts';
import { evaluate } from './commands/evaluate.ts';
import { exportCommand } from './commands/export.ts';
import { features } from './commands/features.ts';
import { heart } from './commands/heart.ts';
import { importCommand } from './commands/import.ts';
import { inspectCommand } from './commands/inspect.ts';
import { labels } from './commands/labels.ts';
import { MENDING_COMMANDS } from './commands/mend.ts';
import { merge } from './commands/merge.ts';
import { models } from './commands/models.ts';
import { open } from './commands/open.ts';
import { allocateCommand, enterCommand, participants } from './commands/participants.ts';
import { plan } from './commands/plan.ts';
import { predict } from './commands/predict.ts';
import { protocols } from './commands/protocols.ts';
import { recipes } from './commands/recipes.ts';
import { record } from './commands/record.ts';
import { report } from './commands/report.ts';
import { restore } from './commands/restore.ts';
import { assign, flowCommand, scheduleCommand } from './commands/schedule.ts';
import { serve } from './commands/serve.ts';
import { sessions } from './commands/sessions.ts';
import { show } from './commands/show.ts';
import { simulate } from './commands/simulate.ts';
import { analyses, stats, writeUp } from './commands/stats.ts';
import { tableCommand, variables } from './commands/table.ts';
import { train } from './commands/train.ts';
import { withdraw } from './commands/withdraw.ts';
import { JSON_KEYS } from './json-keys.ts';

const COMMANDS = [
  open,
  serve,
  importCommand,
  exportCommand,
  report,
  simulate,
  inspectCommand,
  plan,
  participants,
  enterCommand,
  allocateCommand,
  scheduleCommand,
  flowCommand,
  assign,
  sessions,
  show,
  variables,
  tableCommand,
  labels,
  cohort,
  devices,
  doctor,
  protocols,
  record,
  heart,
  course,
  features,
  stats,
  analyses,
  writeUp,
  recipes,
  evaluate,
  train,
  models,
  predict,
  backup,
  restore,
  merge,
  withdraw,
  ...MENDING_COMMANDS,
];

export const program = new Command('stillwave')
  .description(`${manifest.description}. A research tool, not a medical device.`)
  .version(manifest.version)
  .option('--workspace <dir>', 'the workspace folder (default: $STILLWAVE_WORKSPACE, or ~/Stillwave)')
  .option('--json', 'print results as JSON')
  .option('--show-groups', 'show the groups, where the plan hides them')
  .option(
    '--groups-passphrase-file <file>',
    'with --show-groups: a file whose first line is their passphrase',
  )
  .configureHelp({ showGlobalOptions: true })
  .helpCommand(true)
  .exitOverride();
for (const register of COMMANDS) register(program);
for (const command of program.commands) {
  const keys = JSON_KEYS[command.name()];
  if (keys) command.addHelpText('after', `\nIts JSON is ${keys}.`);
}
