import { basename } from 'node:path';
import type { Protocol } from '../../src-shared/study/protocol/protocol.ts';
import { type ScriptedAnswers, scriptedAnswersSchema } from '../../src-shared/study/run/scripted-answers.ts';
import { validate } from '../../src-shared/validate.ts';
import { MEGABYTE } from '../formats/files.ts';
import { warn } from './command.ts';
import { readJsonFile } from './json-file.ts';

export function readAnswers(path: string, protocol: Protocol): ScriptedAnswers {
  return readJsonFile(path, MEGABYTE, (given) => {
    const answers = validate(scriptedAnswersSchema(protocol), given);
    const unknown = Object.keys(given as object).filter((key) => !Object.hasOwn(answers, key));
    warn(unknown.map((key) => `${basename(path)}: "${key}" is not a known answer, and was left out.`));
    return answers;
  });
}
