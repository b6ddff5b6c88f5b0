import { SlidersHorizontal } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { Extraction } from '../../../src-shared/analysis/extraction/extraction.ts';
import type { Question } from '../../../src-shared/analysis/inference/question.ts';
import { bandsText } from '../../../src-shared/analysis/inference/sentences.ts';
import type { FeatureExport } from '../../../src-shared/analysis/measures/feature-export.ts';
import { styled } from '../../../src-shared/messages/message.ts';
import { Button } from '../../components/controls/Button.tsx';
import { Select } from '../../components/controls/fields.tsx';
import { FormDialog } from '../../components/dialogs/FormDialog.tsx';
import { CleaningPicker } from '../../components/pickers/CleaningPicker.tsx';
import { t } from '../../i18n.ts';

interface Props {
  /** A name with a part for the feature, the measure and the channel, each of which may be `*`. */
  name: string;
  question: Question;
  features: FeatureExport | null;
  /** Whether each channel can be an outcome of its own. */
  canBeSeveral: boolean;
  onChange(name: string, changes?: Partial<Question>): void;
}

function CleaningDialog({
  extraction,
  onSave,
  onClose,
}: {
  extraction: Extraction;
  onSave(extraction: Extraction): void;
  onClose(): void;
}): ReactNode {
  const [draft, setDraft] = useState(extraction);
  return (
    <FormDialog
      title={t('Cleaning and epochs')}
      action={t('Use these')}
      isWide
      onSubmit={() => Promise.resolve(onSave(draft))}
      onClose={onClose}
    >
      <Select
        inline
        label={t('Epoch')}
        value={draft.epochSec}
        options={[...new Set([1, 2, 5, 15, extraction.epochSec])].map((sec) => [sec, `${sec} s`])}
        onChange={(epochSec) => setDraft({ ...draft, epochSec })}
      />
      <div className="scroll dialog-body">
        <CleaningPicker steps={draft.cleaning} onChange={(cleaning) => setDraft({ ...draft, cleaning })} />
      </div>
    </FormDialog>
  );
}

export function EegFields({ name, question, features, canBeSeveral, onChange }: Props): ReactNode {
  const [isCleaning, setCleaning] = useState(false);
  const [, detail = '*', place = '*'] = name.split('.');
  const partsAt = (at: number): string[] => [
    ...new Set(features?.columns.map((column) => column.name.split('.')[at])),
  ];
  const bandOf = (part: string): string => {
    const { band } = features!.columns.find((column) => column.name.split('.')[1] === part)!;
    return band && partsAt(1).length === new Set(features!.columns.map((column) => column.band)).size
      ? t(styled('capital', bandsText([band])))
      : part;
  };
  const isAveraged = place === '*' && (question.isAveraged || !canBeSeveral);
  return (
    <>
      <div className="halves">
        <Select
          label={t('Band or measure')}
          value={detail}
          options={[
            ['*', canBeSeveral && !isAveraged ? t('Each') : t('Mean of all')],
            ...partsAt(1).map((part) => [part, bandOf(part)] as const),
          ]}
          onChange={(part) => onChange(`*.${part}.${place}`)}
        />
        <Select<string | null>
          label={t('Channel')}
          value={isAveraged ? null : place}
          options={[
            ...(canBeSeveral ? [['*', t('Each')] as const] : []),
            [null, t('Mean of all')],
            ...partsAt(2).map((part) => [part, part] as const),
          ]}
          onChange={(part) =>
            onChange(`*.${detail}.${part ?? '*'}`, canBeSeveral ? { isAveraged: part === null } : {})
          }
        />
      </div>
      <Button className="in-line" look="quiet" icon={SlidersHorizontal} onClick={() => setCleaning(true)}>
        {t('Cleaning and epochs')}
      </Button>
      {isCleaning && (
        <CleaningDialog
          extraction={question.extraction!}
          onSave={(extraction) => onChange(name, { extraction })}
          onClose={() => setCleaning(false)}
        />
      )}
    </>
  );
}
