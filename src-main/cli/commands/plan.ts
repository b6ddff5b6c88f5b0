import { Option, type Command } from 'commander';
import { UserError } from '../../../src-shared/errors.ts';
import {
  MAX_PLAN_BYTES,
  mediaOfPlan,
  parsePlanFile,
  planFileText,
} from '../../../src-shared/study/editing/plan-file.ts';
import { packedIn } from '../../../src-shared/study/editing/protocol-file.ts';
import { mediaIn } from '../../../src-shared/study/protocol/protocol.ts';
import type { Roster } from '../../../src-shared/study/variables/roster.ts';
import { print, table, warn, withCore, type Register } from '../command.ts';
import { readJsonFile, writeOutput } from '../json-file.ts';
import { passphraseOf, passphraseOption, type PassphraseOptions } from '../passphrase.ts';

interface Options extends PassphraseOptions {
  import?: string;
  export?: string;
  force?: boolean;
  remove?: boolean;
  removeVariable?: string;
  hideGroups?: boolean;
}

function planText({ plan, variables, areGroupsHidden }: Roster): string {
  if (!plan) return 'This workspace has no plan. Make one under Study, or give --import.';
  const { title, groups, visits, allocation, daysFrom } = plan;
  return [
    `${title}${plan.isSimulated ? ' (simulated)' : ''}`,
    ...(groups.length > 0
      ? [`Groups${areGroupsHidden ? ' (hidden)' : ''}: ${groups.map(({ name }) => name).join(', ')}`]
      : []),
    ...(allocation
      ? [
          `Allocation: ${groups.map(({ ratio }) => ratio).join(':')} in blocks of ${allocation.blockSizes.join(' or ')}${allocation.strata.length > 0 ? `, by ${allocation.strata.join(' and ')}` : ''}`,
        ]
      : []),
    ...(variables.length > 0 ? [`Variables: ${variables.map(({ id }) => id).join(', ')}`] : []),
    '',
    table(
      ['visit', 'protocol', `days from ${daysFrom === 'enrolment' ? 'enrolment' : 'the first visit'}`],
      visits.map(({ name, protocol, fromDay, toDay }) => [name, protocol, `${fromDay} to ${toDay}`]),
    ),
  ].join('\n');
}

export const plan: Register = (program) =>
  program
    .command('plan')
    .description('show the plan of the study, or import, export or remove it')
    .addOption(
      new Option('--import <file>', 'take a plan, with its variables and protocols').conflicts('remove'),
    )
    .addOption(new Option('--export <file>', 'write the plan for another site').conflicts('remove'))
    .option('--force', 'replace the plan that is here, or an existing file')
    .option('--remove', 'remove the plan; people, values and sessions stay')
    .option('--remove-variable <id>', 'erase a variable of the roster, with its values and their history')
    .option('--hide-groups', 'hide the groups; with --passphrase-file, behind that passphrase')
    .addOption(passphraseOption())
    .action((options: Options, command: Command) =>
      withCore(command, async (core) => {
        if (options.passphraseFile !== undefined && !options.hideGroups)
          command.error('error: --passphrase-file goes with --hide-groups.');
        if (options.import !== undefined) {
          const [whole, packed] = readJsonFile(
            options.import,
            MAX_PLAN_BYTES,
            (json) => [parsePlanFile(json), packedIn(json)] as const,
          );
          const old = (await core.call('study.roster')).plan;
          if (old && !options.force)
            throw new UserError(`This workspace has the plan "${old.title}". Give --force to replace it.`);
          await core.call('media.unpack', { media: whole.protocols.flatMap(mediaIn), packed });
          warn((await core.call('study.savePlan', whole)).warnings);
        }
        if (options.removeVariable !== undefined)
          await core.call('study.removeVariable', { id: options.removeVariable });
        if (options.hideGroups) await core.call('study.hideGroups', { passphrase: passphraseOf(options) });
        if (options.remove) await core.call('study.removePlan');
        const roster = await core.call('study.roster');
        if (options.export !== undefined) {
          if (!roster.plan) throw new UserError('This workspace has no plan to export.');
          const own = await core.call('protocols.list');
          const text = planFileText(
            roster.plan,
            roster.variables,
            own,
            await core.call('settings.get'),
            await core.call('media.pack', { media: mediaOfPlan(roster.plan, own) }),
          );
          await writeOutput(command, options.export, text, options.force === true);
        }
        print(command, { plan: roster.plan, variables: roster.variables }, () => planText(roster));
      }),
    );
