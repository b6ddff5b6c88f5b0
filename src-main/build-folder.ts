import { join } from 'node:path';

/** `dist`, seen from the bundles, which all lie directly in `dist/main`. */
export const BUILD_FOLDER = join(import.meta.dirname, '..');
