import type { Progress } from '../../src-shared/analysis/context.ts';
import { wordAll } from '../../src-shared/messages/wording.ts';
import { percent } from '../../src-shared/text.ts';

/** Rewrites one line on a terminal; elsewhere prints each stage once. */
export function progressLine(): { report(progress: Progress): void; clear(): void } {
  const { stderr } = process;
  let lastStage = '';
  return {
    report(progress) {
      const { stage, done, total } = wordAll(progress);
      if (stderr.isTTY)
        stderr.write(
          `\r\x1b[K${stage}: ${Number.isInteger(done) ? `${done} of ${total}` : percent(done / total, 0)}`,
        );
      else if (stage !== lastStage) stderr.write(`${stage}…\n`);
      lastStage = stage;
    },
    clear() {
      if (stderr.isTTY) stderr.write('\r\x1b[K');
    },
  };
}
