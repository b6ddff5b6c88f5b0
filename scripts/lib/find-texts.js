// Finds every text that a window can show, by the name of the translation file that holds it.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { ROOT } from './checkout.js';

/** Their texts go to a terminal. */
const UNSEEN = /^src-main\/(cli|hosts\/browser)\//;
const RESOURCE_KEYS =
  /^(title|shortTitle|group|description|instruction|participantText|prompt|hint|anchors|ends|subscale|label|note|remedy)$/;
const PARTICIPANT = /\/(participant|scales)\//;
/** Whatever can reach a summary, which is also written in the participant's languages. */
const SUMMARY = new RegExp(
  [
    '/reports/|/session/exposures|/exposure-fields|/heart/measures|/signal/stream|/devices/none|/cleaning/steps/|/arithmetic/|/simulator/driver|/simulation/cohort',
    '/(message|predict|model-use|reviewed|feature-engine|estimates|verdict|demographics|spectrum)\\.ts',
    '/(measures/(quality|measures)|session/(parts|levels|reviewing|session)|variables/labels|protocol/protocol)\\.ts',
  ].join('|'),
);
const SLOT = '\0';

function filesIn(folder, pattern) {
  return readdirSync(join(ROOT, folder), { recursive: true })
    .map((name) => `${folder}/${name.replaceAll('\\', '/')}`)
    .filter((path) => pattern.test(path))
    .sort();
}

const isTagged = (node, ...tags) => ts.isTaggedTemplateExpression(node) && tags.includes(node.tag.getText());

/** Each wording that a template can have, by the clauses that it chooses between. */
function wordingsOf(node) {
  if (ts.isParenthesizedExpression(node)) return wordingsOf(node.expression);
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse].flatMap(wordingsOf);
  if (isTagged(node, 'clause')) return templateWordings(node.template);
  return [SLOT];
}

function templateWordings({ text, head, templateSpans = [] }) {
  return templateSpans.reduce(
    (starts, { expression, literal }) =>
      starts.flatMap((start) => wordingsOf(expression).map((middle) => start + middle + literal.text)),
    [text ?? head.text],
  );
}

function textsAt(node) {
  if (isTagged(node, 'say', 'rule'))
    return templateWordings(node.template)
      .map((wording) => wording.split(SLOT).reduce((code, piece, at) => `${code}{${at - 1}}${piece}`))
      .filter((code) => /[A-Za-z:“]/.test(code));
  const callee = ts.isCallExpression(node) ? node.expression.getText() : '';
  if (/^(t|stock)$/.test(callee))
    return ts.isStringLiteralLike(node.arguments[0]) ? [node.arguments[0].text] : [];
  if (callee !== 'countOf') return [];
  const [, noun, plural] = node.arguments;
  if (!ts.isStringLiteral(noun)) throw new Error(`${node.getText()} needs a literal.`);
  return [`{0} ${noun.text}`, `{0} ${plural?.text ?? `${noun.text}s`}`];
}

function sourceTexts(path) {
  const texts = [];
  const into = (node) => {
    texts.push(...textsAt(node));
    ts.forEachChild(node, into);
  };
  into(ts.createSourceFile(path, readFileSync(join(ROOT, path), 'utf8'), ts.ScriptTarget.Latest, true));
  return texts;
}

function resourceTexts(value, key) {
  if (typeof value === 'string') return RESOURCE_KEYS.test(key) && value !== '' ? [value] : [];
  if (Array.isArray(value)) return value.flatMap((one) => resourceTexts(one, key));
  return Object.entries(value ?? {}).flatMap(([name, one]) => resourceTexts(one, name));
}

export function findTexts() {
  const [shared, main, renderer] = ['src-shared', 'src-main', 'src-renderer'].map((folder) =>
    filesIn(folder, /\.tsx?$/).filter((path) => !UNSEEN.test(path)),
  );
  const read = (folders) =>
    filesIn('resources', new RegExp(`^resources/(${folders})/.+\\.json$`)).map((path) =>
      JSON.parse(readFileSync(join(ROOT, path), 'utf8')),
    );
  const study = read('protocols|questionnaires|targets');
  const forParticipant = study.map(({ respondent, instruction, anchors, items, steps }) =>
    respondent === 'participant'
      ? { instruction, anchors, items }
      : steps?.map(({ participantText }) => ({ participantText })),
  );
  const groups = {
    participant: [
      ...renderer.filter((path) => PARTICIPANT.test(path)).flatMap(sourceTexts),
      ...resourceTexts(forParticipant),
    ],
    study: resourceTexts(study),
    summary: [...shared, ...main].filter((path) => SUMMARY.test(path)).flatMap(sourceTexts),
    analysis: [...shared.flatMap(sourceTexts), ...resourceTexts(read('recipes'))],
    core: main.flatMap(sourceTexts),
    window: renderer.flatMap(sourceTexts),
  };
  const seen = new Set();
  return Object.fromEntries(
    Object.entries(groups).map(([name, texts]) => [
      name,
      texts.filter((text) => !seen.has(text) && seen.add(text)),
    ]),
  );
}
