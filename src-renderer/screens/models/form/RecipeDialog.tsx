import { Download } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { parseRecipeFile } from '../../../../src-shared/analysis/evaluation/recipe-book.ts';
import { recipeSchema, type Recipe } from '../../../../src-shared/analysis/evaluation/recipe.ts';
import { calibrationSchema } from '../../../../src-shared/analysis/extraction/reference.ts';
import { messageOf } from '../../../../src-shared/errors.ts';
import {
  CLASSIFIERS,
  classifierSchema,
  type ClassifierSettings,
} from '../../../../src-shared/learning/registry.ts';
import type { Words } from '../../../../src-shared/messages/message.ts';
import { validate } from '../../../../src-shared/validate.ts';
import { Button } from '../../../components/controls/Button.tsx';
import { OpenJsonButton } from '../../../components/controls/OpenJsonButton.tsx';
import { Tabs } from '../../../components/controls/Tabs.tsx';
import { Checkbox, Select } from '../../../components/controls/fields.tsx';
import { Dialog } from '../../../components/dialogs/Dialog.tsx';
import { Callout } from '../../../components/layout/Callout.tsx';
import { CleaningPicker } from '../../../components/pickers/CleaningPicker.tsx';
import { FeaturePicker } from '../../../components/pickers/FeaturePicker.tsx';
import { t } from '../../../i18n.ts';
import { download } from '../../../state/download.ts';
import { change } from '../../../state/experiment.ts';
import { useHelpPage } from '../../../state/help.ts';
import { CheckedField, SchemaFields } from './SchemaFields.tsx';

const PARTS = {
  signal: t('Signal'),
  features: t('Features'),
  selection: t('Selection'),
  classifier: t('Classifier'),
};

/** In the order in which they run. */
const STEP_TITLES = {
  channels: t('Channels, by t-test or ANOVA on their power'),
  bands: t('The best subset of bands'),
  'ridge-rfe': t('Ridge elimination, one feature at a time'),
  lasso: t('Lasso'),
  correlation: t('Correlation with the classes'),
  recursive: t('Recursive elimination'),
  forward: t('Forward selection'),
};
const STEP_SCHEMAS = recipeSchema.shape.selection.unwrap().element.options;

interface PartProps {
  recipe: Recipe;
  edit(changes: Partial<Recipe>): void;
}

function SignalPart({ recipe, edit }: PartProps): ReactNode {
  return (
    <>
      <div className="setting-grid">
        <CheckedField
          label={t('Epoch (s)')}
          value={recipe.epochSec}
          schema={recipeSchema.shape.epochSec}
          onChange={(epochSec) => edit({ epochSec: epochSec as number })}
        />
        <Select<Recipe['relativeTo']>
          disabled={recipe.calibration !== undefined}
          label={t('Features relative to')}
          value={recipe.relativeTo}
          options={[
            ['nothing', t('Nothing')],
            ['baseline', t('Own baseline')],
            ['mean', t('Own mean')],
            ['baseline-or-mean', t('Baseline, or else mean')],
          ]}
          onChange={(relativeTo) => edit({ relativeTo })}
        />
        <CheckedField
          label={t('Rest to calibrate on (s)')}
          value={recipe.calibration?.seconds ?? null}
          schema={calibrationSchema.shape.seconds.nullable()}
          onChange={(seconds) =>
            edit({
              calibration:
                seconds === null ? undefined : { ...recipe.calibration, seconds: seconds as number },
            })
          }
        />
        <CheckedField
          label={t('Overlap, from 0 to 0.9')}
          value={recipe.overlap ?? 0}
          schema={recipeSchema.shape.overlap.unwrap()}
          onChange={(overlap) => edit({ overlap: (overlap as number) || undefined })}
        />
      </div>
      <Checkbox checked={recipe.wholePhase} onChange={(wholePhase) => edit({ wholePhase })}>
        {t('Shorten the epoch to fit a phase')}
      </Checkbox>

      <h3>{t('First, on raw sessions only')}</h3>
      <CleaningPicker
        steps={recipe.rawCleaning}
        without={['resample', 'quality', 'repair']}
        onChange={(rawCleaning) => edit({ rawCleaning })}
      />
      <h3>{t('Then, on every session')}</h3>
      <CleaningPicker steps={recipe.cleaning} onChange={(cleaning) => edit({ cleaning })} />
    </>
  );
}

function SelectionPart({ recipe: { selection }, edit }: PartProps): ReactNode {
  const order = Object.keys(STEP_TITLES);
  return Object.entries(STEP_TITLES).map(([id, title]) => {
    const schema = STEP_SCHEMAS.find(({ shape }) => shape.id.value === id)!;
    const step = selection.find((one) => one.id === id);
    const toggled = step
      ? selection.filter((one) => one !== step)
      : [...selection, schema.parse({ id })].sort((a, b) => order.indexOf(a.id) - order.indexOf(b.id));
    return (
      <div key={id} className="stack tight">
        <Checkbox checked={step !== undefined} onChange={() => edit({ selection: toggled })}>
          {title}
        </Checkbox>
        {step && (
          <div className="setting-grid indented">
            <SchemaFields
              schema={schema}
              values={step}
              onChange={(changed) => edit({ selection: selection.with(selection.indexOf(step), changed) })}
            />
          </div>
        )}
      </div>
    );
  });
}

function ClassifierPart({ recipe: { classifier, grid, twoStage }, edit }: PartProps): ReactNode {
  const searched = Object.entries(grid).map(([name, values]) => `${name}: ${values.join(', ')}`);
  return (
    <>
      <div className="setting-grid" key={classifier.id}>
        <Select
          label={t('Classifier')}
          value={classifier.id}
          options={Object.entries(CLASSIFIERS).map(([id, { title }]) => [
            id as ClassifierSettings['id'],
            t(title),
          ])}
          onChange={(id) => edit({ classifier: classifierSchema.parse({ id }), grid: {} })}
        />
        <SchemaFields
          schema={CLASSIFIERS[classifier.id].schema}
          values={classifier}
          onChange={(changed) => edit({ classifier: changed })}
        />
      </div>
      {searched.length > 0 && (
        <Checkbox checked onChange={() => edit({ grid: {} })}>
          {t('Grid search over {searched}', { searched: searched.join('; ') })}
        </Checkbox>
      )}
      <Checkbox checked={twoStage !== null} onChange={(isOn) => edit({ twoStage: isOn ? {} : null })}>
        {t('With four levels, decide in two stages')}
      </Checkbox>
    </>
  );
}

export function RecipeDialog({ given, onClose }: { given: Recipe; onClose(): void }): ReactNode {
  useHelpPage('reference/models.md#your-own-recipe');
  const [recipe, setRecipe] = useState(given);
  const [part, setPart] = useState<keyof typeof PARTS>('signal');
  const [fault, setFault] = useState<Words | null>(null);
  const edit = (changes: Partial<Recipe>): void => {
    const isNamed = recipe.id.endsWith('+adjusted');
    setRecipe({
      ...recipe,
      ...changes,
      ...(!isNamed && {
        id: `${recipe.id.slice(0, 70)}+adjusted`,
        title: `${recipe.title.slice(0, 188)}, adjusted`,
      }),
    });
    setFault(null);
  };
  const use = (): void => {
    try {
      if (recipe !== given) change({ adjusted: validate(recipeSchema, recipe) });
      onClose();
    } catch (error) {
      setFault(recipe.features.length === 0 ? t('Choose at least one feature.') : messageOf(error));
    }
  };
  const open = (json: unknown): void => {
    change({ entry: parseRecipeFile(json), variantIds: [], adjusted: null });
    onClose();
  };
  return (
    <Dialog title={t('Adjust the recipe')} isWide onClose={onClose}>
      <Tabs label={t('Parts of the recipe')} titles={PARTS} value={part} onChange={setPart} />
      <div className="stack scroll recipe-part">
        {part === 'signal' && <SignalPart recipe={recipe} edit={edit} />}
        {part === 'features' && (
          <FeaturePicker features={recipe.features} onChange={(features) => edit({ features })} />
        )}
        {part === 'selection' && <SelectionPart recipe={recipe} edit={edit} />}
        {part === 'classifier' && <ClassifierPart recipe={recipe} edit={edit} />}
      </div>
      {fault && <Callout tone="error">{t(fault)}</Callout>}
      <footer>
        <Button
          icon={Download}
          onClick={() => download(`${recipe.id}.json`, [JSON.stringify(recipe, null, 2)], 'application/json')}
        >
          {t('Save as JSON')}
        </Button>
        <OpenJsonButton limitBytes={2 ** 20} onOpen={open} onFault={({ message }) => setFault(message)}>
          {t('Open a recipe')}
        </OpenJsonButton>
        <span className="muted small grow">{t('The file has every setting.')}</span>
        <Button onClick={onClose}>{t('Cancel')}</Button>
        <Button look="primary" onClick={use}>
          {t('Use it')}
        </Button>
      </footer>
    </Dialog>
  );
}
