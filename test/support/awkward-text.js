/** Markup, quotes, formulas, paths, and names that mean something to JavaScript or Windows. Each fits a code. */
export const AWKWARD = [
  '<img src=x><b>&amp;',
  `"'); DROP TABLE sessions;--`,
  '=1+1',
  '@SUM(A1),"x"',
  '../../up',
  '..\\..\\up',
  '..',
  '__proto__',
  'constructor',
  'NUL',
  '{0} $& %s (x\\',
];
