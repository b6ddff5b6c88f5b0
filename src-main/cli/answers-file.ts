import { basename } from 'node:path';
import { messageOf, UserError } from '../../src-shared/errors.ts';
import type { Protocol } from '../../src-shared/study/protocol.ts';
import { type ScriptedAnswers, scriptedAnswersSchema } from '../../src-shared/study/scripted-answers.ts';
import { validate } from '../../src-shared/validate.ts';
import { fileError, MEGABYTE, readWholeFile } from '../formats/files.ts';
import { decodeText } from '../formats/text.ts';
import { warn } from './command.ts';

function parseJson(bytes: Uint8Array): unknown {
  const { text, guessed } = decodeText(bytes);
  // A wrong guess at the code page would garble the debriefing note for good.
  if (guessed) throw new UserError('it is not Unicode text. Save it as UTF-8');
  if (text.trim() === '') throw new UserError('the file is empty');
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new UserError(`it cannot be read as JSON (${messageOf(error).replace(/\s+/g, ' ')})`);
  }
}

export function readAnswers(path: string, protocol: Protocol): ScriptedAnswers {
  const bytes = readWholeFile(path, MEGABYTE);
  try {
    const given = parseJson(bytes);
    const answers = validate(scriptedAnswersSchema(protocol.situations.length), given);
    const unknown = Object.keys(given as object).filter((key) => !Object.hasOwn(answers, key));
    warn(unknown.map((key) => `${basename(path)}: "${key}" is not a known answer, and was left out.`));
    return answers;
  } catch (error) {
    throw fileError(basename(path), error);
  }
}
