#!/usr/bin/env node
// The `stillwave` command. In a checkout it first installs and builds whatever is out of date.
import module from 'node:module';
import { fileURLToPath } from 'node:url';
import { ensureBuilt, ensureInstalled, isCheckout } from './lib/checkout.js';
import { followLauncher, handOver, suitableNode } from './lib/runtime.js';

followLauncher();
if (isCheckout) ensureInstalled();
const node = suitableNode();
if (node !== process.execPath) {
  handOver(node, [fileURLToPath(import.meta.url), ...process.argv.slice(2)]);
} else {
  if (isCheckout) ensureBuilt(node);
  // npm runs scripts in the project's folder, but paths are meant from where the user stands.
  const { INIT_CWD, npm_lifecycle_script: script } = process.env;
  if (INIT_CWD && script?.startsWith('node scripts/stillwave.js')) process.chdir(INIT_CWD);
  // Later launches then need not compile the program again.
  module.enableCompileCache();
  await import('../dist/main/cli.js');
}
