import type { Context, Handlers } from './context.ts';

export function cacheHandlers({ cache }: Context): Handlers<'cache'> {
  return {
    'cache.read': ({ keys }) => cache.read(keys),
    'cache.write': ({ entries }) => cache.write(entries),
    'cache.clear': () => cache.clear(),
  };
}
