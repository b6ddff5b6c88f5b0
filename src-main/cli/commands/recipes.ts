import type { Command } from 'commander';
import { entryById, RECIPE_BOOK } from '../../../src-shared/analysis/evaluation/recipe-book.ts';
import { print, type Register } from '../command.ts';

export const recipes: Register = (program) =>
  program
    .command('recipes [id]')
    .description('list the recipes, or print one as JSON to copy and edit')
    .action((id: string | undefined, _options, command: Command) => {
      if (id !== undefined) {
        const { recipe, variants } = entryById(id);
        return console.log(JSON.stringify({ ...recipe, variants }, null, 2));
      }
      const list = RECIPE_BOOK.map(({ recipe, variants }) => ({ ...recipe, variants }));
      print(command, list, () =>
        list
          .map(
            (one) =>
              `${one.id}\n  ${one.description}\n  Variants: ${one.variants.map((variant) => variant.id).join(', ')}`,
          )
          .join('\n\n'),
      );
    });
