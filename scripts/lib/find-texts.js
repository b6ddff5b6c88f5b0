// Finds every text that a window can show, by the name of the translation file that holds it.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { splitSentences } from '../../src-shared/messages/retell.ts';
import { ROOT } from './checkout.js';

/** Their texts go to a terminal, or into a file that other programs read. */
const UNSEEN = /^src-main\/(cli\/|log\.ts|store\/migrations\/|hosts\/(browser|assets|find-electron))/;
/** In these, only errors and warnings are shown. */
const WRITERS = /\/(write-[\w-]+|sidecars|formats\/(study|ratings)\/[\w-]+|udev-rule)\.ts$/;
/** Calls whose arguments are not for people. */
const TECHNICAL =
  /(^(Error|RegExp|Set)|\.(prepare|exec|pragma|func|struct|proto|includes|startsWith|endsWith|split|indexOf|has|get|shared)|^console\.\w+)$/;
const CODE = /\b(SELECT|INSERT|UPDATE|DELETE|WHERE|FROM|AND)\b|= \?|lsl_\w+\(/;
const RESOURCE_KEYS =
  /^(title|group|description|instruction|participantText|prompt|hint|anchors|ends|subscale)$/;
const PARTICIPANT = /\/participant\/|SamScale/;
const SLOT = '\0';

function filesIn(folder, pattern) {
  return readdirSync(join(ROOT, folder), { recursive: true })
    .map((name) => `${folder}/${name.replaceAll('\\', '/')}`)
    .filter((path) => pattern.test(path))
    .sort();
}

/** `visit` returns the nodes to go into, or nothing for all of the node's children. */
function walk(path, visit) {
  const into = (node) => {
    const next = visit(node);
    if (next) next.forEach(into);
    else ts.forEachChild(node, into);
  };
  into(ts.createSourceFile(path, readFileSync(join(ROOT, path), 'utf8'), ts.ScriptTarget.Latest, true));
}

const calleeOf = (node) =>
  ts.isCallExpression(node) || ts.isNewExpression(node) ? node.expression.getText() : '';

function windowTexts(path) {
  const texts = [];
  walk(path, (node) => {
    if (!/^tx?$/.test(calleeOf(node))) return;
    if (!ts.isStringLiteralLike(node.arguments[0]))
      throw new Error(`${path}: ${node.getText()} needs a literal.`);
    texts.push(node.arguments[0].text);
  });
  return texts;
}

const isJoin = (node) =>
  ts.isBinaryExpression(node) &&
  node.operatorToken.kind === ts.SyntaxKind.PlusToken &&
  [node.left, node.right].some(isWording);

function isWording(node) {
  if (ts.isParenthesizedExpression(node)) return isWording(node.expression);
  if (ts.isConditionalExpression(node)) return isWording(node.whenTrue) && isWording(node.whenFalse);
  return ts.isStringLiteralLike(node) || ts.isTemplateExpression(node) || isJoin(node);
}

/** Each wording that an expression can have, with a slot for what is computed. That goes into `inner`. */
function wordingsOf(node, inner) {
  const joined = (parts) =>
    parts.reduce(
      (heads, part) => {
        const tails = wordingsOf(part, inner);
        return heads.flatMap((head) => tails.map((tail) => head + tail));
      },
      [''],
    );
  if (ts.isStringLiteralLike(node) || ts.isTemplateLiteralToken(node)) return [node.text];
  if (!isWording(node)) return inner.push(node) && [SLOT];
  if (ts.isParenthesizedExpression(node)) return wordingsOf(node.expression, inner);
  if (ts.isConditionalExpression(node))
    return [node.whenTrue, node.whenFalse].flatMap((one) => wordingsOf(one, inner));
  if (isJoin(node)) return joined([node.left, node.right]);
  return joined([node.head, ...node.templateSpans.flatMap((span) => [span.expression, span.literal])]);
}

function sentencesOf(wording) {
  return splitSentences(wording.trim().replace(/([a-z)]\.)\0+$/, '$1'))
    .filter((sentence) => /[A-Za-z]{2}/.test(sentence))
    .map((sentence) => {
      let count = 0;
      return sentence.replace(/\0+/g, () => `{${count++}}`);
    });
}

function isForCode({ parent }) {
  return (
    ts.isCaseClause(parent) ||
    ts.isLiteralTypeNode(parent) ||
    (ts.isVariableDeclaration(parent) && parent.name.getText() === 'key') ||
    ts.isTaggedTemplateExpression(parent) ||
    (ts.isBinaryExpression(parent) && /^[=!]==$/.test(parent.operatorToken.getText()))
  );
}

function coreTexts(path) {
  const texts = [];
  const isWriter = WRITERS.test(path);
  walk(path, (node) => {
    if (ts.isImportDeclaration(node) || TECHNICAL.test(calleeOf(node))) return [];
    if (calleeOf(node) === 'countOf' && ts.isStringLiteral(node.arguments[1])) {
      const [, { text }, plural] = node.arguments;
      texts.push(`{0} ${text}`, `{0} ${plural?.text ?? `${text}s`}`);
      return [];
    }
    if (!isWording(node) || ts.isConditionalExpression(node) || ts.isParenthesizedExpression(node)) return;
    if (isForCode(node)) return [];
    if (isWriter && !ts.findAncestor(node, (one) => /Error$|[wW]arn/.test(calleeOf(one)))) return [];
    const inner = [];
    const isProse = (text) => /[a-z]{2}[,:.]? | [a-z]{2}|^&?[A-Z][a-z-]{2,}$/.test(text) && !CODE.test(text);
    texts.push(...wordingsOf(node, inner).filter(isProse).flatMap(sentencesOf));
    return inner;
  });
  return texts;
}

function resourceTexts(value, key) {
  if (typeof value === 'string')
    return RESOURCE_KEYS.test(key) && value !== '' ? [value.replace(/^Item \d+$/, 'Item {0}')] : [];
  if (Array.isArray(value)) return value.flatMap((one) => resourceTexts(one, key));
  return Object.entries(value ?? {}).flatMap(([name, one]) => resourceTexts(one, name));
}

export function findTexts() {
  const sources = (folder) => filesIn(folder, /\.tsx?$/);
  const resources = filesIn('resources', /^resources\/(protocols|questionnaires|recipes)\/.+\.json$/).map(
    (path) => JSON.parse(readFileSync(join(ROOT, path), 'utf8')),
  );
  const forParticipant = resources.map(({ respondent, instruction, items, steps }) =>
    respondent === 'participant'
      ? { instruction, items }
      : steps?.map(({ participantText }) => ({ participantText })),
  );
  const groups = {
    participant: [
      ...sources('src-renderer')
        .filter((path) => PARTICIPANT.test(path))
        .flatMap(windowTexts),
      ...resourceTexts(forParticipant),
    ],
    window: sources('src-renderer').flatMap(windowTexts),
    study: resourceTexts(resources),
    analysis: sources('src-shared').flatMap(coreTexts),
    core: sources('src-main')
      .filter((path) => !UNSEEN.test(path))
      .flatMap(coreTexts),
  };
  const seen = new Set();
  return Object.fromEntries(
    Object.entries(groups).map(([name, texts]) => [
      name,
      texts.filter((text) => !seen.has(text) && seen.add(text)),
    ]),
  );
}
