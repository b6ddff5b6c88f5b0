import { messageOf, UserError } from './errors.ts';

export function parseJson(text: string): unknown {
  if (text.trim() === '') throw new UserError('The file is empty.');
  try {
    return JSON.parse(text.replace(/^\ufeff/, ''));
  } catch (error) {
    throw new UserError(`This is not valid JSON (${messageOf(error).replace(/\s+/g, ' ')}).`);
  }
}
