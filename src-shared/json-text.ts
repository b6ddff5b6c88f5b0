import { messageOf, UserError } from './errors.ts';

/** Its refusals are worded to follow a file's name. */
export function parseJson(text: string): unknown {
  if (text.trim() === '') throw new UserError('the file is empty.');
  try {
    return JSON.parse(text.replace(/^\ufeff/, ''));
  } catch (error) {
    throw new UserError(`it cannot be read as JSON (${messageOf(error).replace(/\s+/g, ' ')}).`);
  }
}
