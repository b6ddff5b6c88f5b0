import { Option, type Command } from 'commander';
import { UserError } from '../../../src-shared/errors.ts';
import { asConfigured, copyOf } from '../../../src-shared/study/editing/draft.ts';
import {
  MAX_PROTOCOL_BYTES,
  packedIn,
  parseProtocolFile,
  protocolFileText,
} from '../../../src-shared/study/editing/protocol-file.ts';
import type { Packed } from '../../../src-shared/study/protocol/media.ts';
import {
  isBuiltInId,
  mediaIn,
  protocolById,
  protocolsWith,
  type Protocol,
} from '../../../src-shared/study/protocol/protocol.ts';
import type { Core } from '../../core.ts';
import { checkIsOwn } from '../../store/protocols.ts';
import { print, table, withCore, type Register } from '../command.ts';
import { readJsonFile, writeOutput } from '../json-file.ts';

interface Options {
  add?: string;
  replace?: boolean;
  export?: string;
  out?: string;
  force?: boolean;
  remove?: string;
}

export function readProtocolFile(path: string): { protocol: Protocol; packed: Packed } {
  const file = readJsonFile(path, MAX_PROTOCOL_BYTES, (json) => ({
    protocol: parseProtocolFile(json),
    packed: packedIn(json),
  }));
  checkIsOwn(file.protocol);
  return file;
}

async function run(core: Core, options: Options, command: Command): Promise<void> {
  const { add, replace, out, remove } = options;
  const own = await core.call('protocols.list');
  if (add !== undefined) {
    const { protocol, packed } = readProtocolFile(add);
    const { id, title } = protocol;
    if (!replace && own.some((other) => other.id.toLowerCase() === id.toLowerCase()))
      throw new UserError(
        `This workspace already has a protocol "${id}". Give --replace, or change the "id" in the file.`,
      );
    await core.call('media.unpack', { media: mediaIn(protocol), packed });
    await core.call('protocols.save', { protocol, replace });
    return print(command, { protocol: id, title }, () => `Added "${title}" as ${id}.`);
  }
  if (options.export !== undefined && out !== undefined) {
    const found = protocolById(options.export, own);
    const protocol = isBuiltInId(found.id, own)
      ? copyOf(asConfigured(found, await core.call('settings.get')), own)
      : found;
    await writeOutput(
      command,
      out,
      protocolFileText(protocol, await core.call('media.pack', { media: mediaIn(protocol) })),
      options.force === true,
    );
    return print(command, { protocol: protocol.id, out }, () => `Exported "${protocol.title}".`);
  }
  if (remove !== undefined) {
    await core.call('protocols.remove', { id: remove });
    return print(command, { protocol: remove }, () => `Removed ${remove}. Its sessions are unchanged.`);
  }
  const list = protocolsWith(own).map((protocol) => ({
    ...protocol,
    builtIn: isBuiltInId(protocol.id, own),
  }));
  print(command, list, () =>
    table(
      ['id', 'from', 'description'],
      list.map(({ id, builtIn, title, description }) => [
        id,
        builtIn ? 'built in' : 'this lab',
        description || title,
      ]),
    ),
  );
}

export const protocols: Register = (program) =>
  program
    .command('protocols')
    .description('list the protocols, or add, export or remove one')
    .addOption(new Option('--add <file>', 'add a protocol from a JSON file').conflicts(['export', 'remove']))
    .option('--replace', 'with --add, replace the protocol that has its id')
    .addOption(
      new Option('--export <id>', 'write this protocol to the file given with --out').conflicts('remove'),
    )
    .option('--out <file>', 'where to export')
    .option('--force', 'with --export, replace an existing file')
    .option('--remove <id>', "remove one of the lab's own")
    .action((options: Options, command: Command) => {
      if ((options.export === undefined) !== (options.out === undefined))
        command.error('error: --export and --out go together.');
      if (options.replace && options.add === undefined) command.error('error: --replace goes with --add.');
      return withCore(command, (core) => run(core, options, command));
    });
