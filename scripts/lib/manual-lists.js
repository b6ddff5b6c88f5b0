// The parts of the manual that are made from the code. A page holds each between `<!-- NAME -->` and `<!-- end -->`.
import { JSON_KEYS } from '../../src-main/cli/json-keys.ts';
import { program } from '../../src-main/cli/program.ts';
import { CLEANING_LIST, cleaningStepSchema } from '../../src-shared/cleaning/registry.ts';
import { FEATURE_LIST, featureSchema, prepareFeature } from '../../src-shared/features/registry.ts';
import { classifierSchema } from '../../src-shared/learning/registry.ts';
import { stepSchema } from '../../src-shared/learning/selection/steps.ts';
import { english } from '../../src-shared/messages/wording.ts';
import { TERMS } from '../../src-shared/statistics/terms.ts';
import { capitalised } from '../../src-shared/text.ts';

const code = (text) => `\`${text}\``;

function valueText(value) {
  if (Array.isArray(value)) return value.map(valueText).join('+');
  return typeof value === 'number' ? Number(value.toPrecision(3)) : value;
}

/** As the command line takes them: the default, then any other choices. One without a default has only its name. */
function settingsOf(union, id) {
  const schema = union.options.find(({ shape }) => shape.id.value === id);
  const defaults = schema.parse({ id });
  const settingText = ([name, field]) => {
    if ((defaults[name] ?? null) === null) return name;
    const choices = Object.values(field.unwrap?.().enum ?? {});
    return `${name}=${[...new Set([valueText(defaults[name]), ...choices])].join('|')}`;
  };
  return Object.entries(schema.shape)
    .filter(([name]) => name !== 'id')
    .map(settingText)
    .map(code)
    .join(' ');
}

function entry(union, { id, summary = '' }) {
  return `- **${code(id)}** ${[english(summary), settingsOf(union, id)].filter(Boolean).join(' ')}`.trim();
}

const entriesOf = (union) => union.options.map(({ shape }) => entry(union, { id: shape.id.value }));

const sentence = (text) => capitalised(text).replace(/\.?$/, '.');

function argumentText(argument) {
  const text = `${argument.name().toUpperCase()}${argument.variadic ? '…' : ''}`;
  return argument.required ? text : `[${text}]`;
}

function flagText({ flags, description, argChoices, defaultValue }) {
  const choices = argChoices ? ` (${argChoices.map(code).join(', ')})` : '';
  const usual = ['string', 'number'].includes(typeof defaultValue)
    ? `; by default ${code(defaultValue)}`
    : '';
  return `- ${code(flags)}: ${description.replaceAll('*', '\\*')}${choices}${usual}`;
}

/** A flag is explained where it first comes, and only named after that. */
function commandSections() {
  const explained = new Set();
  return program.commands.flatMap((command) => {
    const { fresh = [], known = [] } = Object.groupBy(command.options, (one) =>
      explained.has(flagText(one)) ? 'known' : 'fresh',
    );
    for (const one of fresh) explained.add(flagText(one));
    const keys = JSON_KEYS[command.name()];
    const sentences = [
      sentence(command.description()),
      known.length > 0 && `It takes ${known.map(({ long }) => code(long)).join(', ')}, as above.`,
      keys && `Its JSON is ${keys}.`,
    ];
    return [
      `\n### ${[command.name(), ...command.registeredArguments.map(argumentText)].join(' ')}\n`,
      sentences.filter(Boolean).join(' '),
      ...(fresh.length > 0 ? ['', ...fresh.map(flagText)] : []),
    ];
  });
}

/** Long and wide enough for every feature. */
const LAYOUT = { channels: ['F3', 'F4', 'O1', 'O2'], sampleRateHz: 128, epochSamples: 1920 };

function featureEntry(listing) {
  const isFixed = !['microstates', 'heart', 'skin'].includes(listing.id);
  const columns = isFixed ? prepareFeature(featureSchema.parse({ id: listing.id }), LAYOUT).columns : [];
  const units = [...new Set(columns.map(({ unit }) => unit))].filter((unit) => unit !== '1');
  const summary = english(listing.summary).replace(/\.$/, units.length > 0 ? ` (${units.join(', ')}).` : '.');
  return entry(featureSchema, { ...listing, summary });
}

const LISTS = {
  commands: commandSections,
  features: () =>
    Object.entries(Object.groupBy(FEATURE_LIST, ({ group }) => english(group))).flatMap(([group, own]) => [
      `\n### ${group}\n`,
      ...own.map(featureEntry),
    ]),
  cleaning: () => CLEANING_LIST.map((one) => entry(cleaningStepSchema, one)),
  classifiers: () => entriesOf(classifierSchema),
  selection: () => entriesOf(stepSchema),
  terms: () => TERMS.map(({ names, meaning }) => `- **${english(names[0])}:** ${english(meaning)}`),
};

export function withLists(page) {
  return page.replace(
    /^<!-- (\w+) -->\n[^]*?^<!-- end -->$/gm,
    (_, name) => `<!-- ${name} -->\n\n${LISTS[name]().join('\n').trim()}\n\n<!-- end -->`,
  );
}
