import type { ReadOptions } from '../../../src-shared/api/reading.ts';
import { UserError } from '../../../src-shared/errors.ts';
import { say } from '../../../src-shared/messages/message.ts';
import type { ByteSource } from '../byte-source.ts';
import type { Format } from '../format.ts';
import type { RecordingFile } from '../recording-file.ts';
import { headOf, longHeadOf, type Head } from './head.ts';
import { readSamples, type Plan } from './read-samples.ts';

/** A vendor's text format, from the plan that `planOf` draws from the top of a file. */
export function layoutFormat(
  name: string,
  fits: (head: Head) => boolean,
  planOf: (
    head: Head,
    options: ReadOptions,
    source: ByteSource,
  ) => Omit<Plan, 'format' | 'head'> & { file?: Partial<RecordingFile> },
): Format {
  return {
    name,
    extensions: ['.csv', '.txt'],
    recognises: (head) => fits(headOf(head)),
    async open(source, context) {
      const head = longHeadOf(source);
      if (!fits(head)) throw new UserError(say`it holds no samples`);
      const { file: stated, ...plan } = planOf(head, context.options, source);
      return { ...(await readSamples(source, context, { format: name, head, ...plan })).file, ...stated };
    },
  };
}
