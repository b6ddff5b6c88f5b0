import type { Command } from 'commander';
import { RECIPES } from '../../../src-shared/pipeline/recipe.ts';
import { PROTOCOLS } from '../../../src-shared/study/protocol.ts';
import { print, type Register, table } from '../command.ts';

function catalogue(name: string, items: readonly { id: string; description: string }[]): Register {
  return (program) =>
    program
      .command(name)
      .description(`list the ${name}`)
      .action((_options, command: Command) =>
        print(command, items, () =>
          table(
            ['id', 'description'],
            items.map(({ id, description }) => [id, description]),
          ),
        ),
      );
}

export const protocols = catalogue('protocols', PROTOCOLS);
export const recipes = catalogue('recipes', RECIPES);
