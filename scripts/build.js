// Bundles the two pages, the main process and the preload script into dist/.
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import react from '@vitejs/plugin-react';
import { build } from 'vite';
import manifest from '../package.json' with { type: 'json' };
import buildNative from './lib/build-native.js';
import { BUILD_STAMP, ROOT, sourceDigest } from './lib/checkout.js';
import { LAUNCH_CHUNKS } from './lib/launch-chunks.js';
import { mlSvmWithoutEval } from './lib/ml-svm-without-eval.js';

process.env.NODE_ENV = 'production';
const digest = sourceDigest();
const common = { configFile: false, logLevel: 'warn', publicDir: false };
/** The licences of the packages in a bundle go with it. */
const license = { fileName: 'licences.txt' };
rmSync(BUILD_STAMP, { force: true });

function bundleForNode(outDir, input, output) {
  return build({
    ...common,
    root: ROOT,
    plugins: [mlSvmWithoutEval()],
    // Packages under `dependencies` hold native code or WebAssembly, or are installed anyway. The rest is bundled,
    // which lets each worker start sooner.
    ssr: {
      noExternal: true,
      external: ['electron', ...Object.keys({ ...manifest.dependencies, ...manifest.optionalDependencies })],
    },
    build: {
      ssr: true,
      target: 'node22',
      outDir: join(ROOT, 'dist', outDir),
      emptyOutDir: true,
      license,
      rolldownOptions: { input, output },
    },
  });
}

function bundlePage(folder, output) {
  return build({
    ...common,
    root: join(ROOT, 'src-renderer', folder),
    base: './',
    plugins: [react(), mlSvmWithoutEval()],
    worker: { format: 'es', plugins: () => [mlSvmWithoutEval()] },
    // The content security policy allows no data: URLs.
    build: {
      outDir: join(ROOT, 'dist', 'renderer', folder),
      emptyOutDir: true,
      license,
      assetsInlineLimit: 0,
      chunkSizeWarningLimit: 2000,
      rolldownOptions: { output },
    },
  });
}

await buildNative();
await bundlePage('', { codeSplitting: LAUNCH_CHUNKS });
await bundlePage('participant');
await bundleForNode(
  'main',
  {
    cli: 'src-main/cli/main.ts',
    'analysis-worker': 'src-main/cli/analysis-worker.ts',
    'report-worker': 'src-main/reports/report-worker.ts',
    'custody-worker': 'src-main/custody/custody-worker.ts',
    electron: 'src-main/hosts/electron/main.ts',
  },
  { chunkFileNames: '[name]-[hash].js' },
);
await bundleForNode(
  'preload',
  { preload: 'src-main/hosts/electron/preload.ts' },
  { format: 'cjs', entryFileNames: '[name].cjs' },
);
writeFileSync(BUILD_STAMP, digest);
