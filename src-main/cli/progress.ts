import type { Progress } from '../../src-shared/pipeline/context.ts';

/** Rewrites one line on a terminal; elsewhere prints each stage once. */
export function progressLine(): { report(progress: Progress): void; clear(): void } {
  const { stderr } = process;
  let lastStage = '';
  return {
    report({ stage, done, total }) {
      if (stderr.isTTY) stderr.write(`\r\x1b[K${stage}: ${done} of ${total}`);
      else if (stage !== lastStage) stderr.write(`${stage}…\n`);
      lastStage = stage;
    },
    clear() {
      if (stderr.isTTY) stderr.write('\r\x1b[K');
    },
  };
}
