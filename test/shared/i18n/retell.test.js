import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { reteller } from '../../../src-shared/messages/retell.ts';

const told = reteller(
  new Map([
    ['Left out {0} of {1}.', 'Sur {1}, exclusion de {0}.'],
    ['{0} epochs', '{0} époques'],
    ['the file is empty', 'le fichier est vide'],
    ['There is no protocol "{0}".', 'Le protocole « {0} » n’existe pas.'],
    ['{0} Waiting {1} s.', '{0} Attente de {1} s.'],
    ['Rest', 'Repos'],
    ['{0} is {1}', '{0} est {1}'],
    ['it is damaged, or cut ({0})', 'il est abîmé ou coupé ({0})'],
  ]),
);

it.each([
  ['Left out 3 epochs of 1,200 epochs.', 'Sur 1,200 époques, exclusion de 3 époques.'],
  ['a b.edf: the file is empty.', 'a b.edf: le fichier est vide.'],
  ['The file is empty. Not known. Waiting 5 s.', 'Le fichier est vide. Not known. Attente de 5 s.'],
  ['There is no protocol "Rest".', 'Le protocole « Rest » n’existe pas.'],
  ['Left out {1} of $&.', 'Sur $&, exclusion de {1}.'],
  ['a: it is damaged, or cut (No end. This is bad).', 'a: il est abîmé ou coupé (No end. This is bad).'],
  ['a study of epochs', 'a study of epochs'],
])('tells “%s”', (english, french) => expect(told(english)).toBe(french));

it('leaves what it does not know exactly as it is', async () => {
  const piece = fc.constantFrom('a', 'B', 'é', '1', ' ', '.', '. ', ': ', ', ', '\n', '{0}', '"', 'of');
  await fc.assert(fc.property(fc.string({ unit: piece, size: 'medium' }), (text) => told(text) === text));
});
