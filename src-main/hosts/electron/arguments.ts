import { extname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { FILE_PURPOSES } from '../../../src-shared/api/file-purposes.ts';

/** Among the arguments are also Chromium's switches and, outside a package, the app's own folder. */
export function readArguments(argv: string[]): { workspace: string | undefined; paths: string[] } {
  const { values, positionals } = parseArgs({
    args: argv.slice(1),
    options: { workspace: { type: 'string' } },
    strict: false,
  });
  return {
    workspace: typeof values.workspace === 'string' && values.workspace ? values.workspace : undefined,
    paths: positionals
      .filter((one) => FILE_PURPOSES['import-file'].extensions.includes(extname(one).slice(1).toLowerCase()))
      // A Linux desktop may name a file by its URL.
      .map((one) => (one.startsWith('file:///') ? fileURLToPath(one) : resolve(one))),
  };
}
