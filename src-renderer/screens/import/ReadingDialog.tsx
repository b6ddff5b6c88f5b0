import { useState, type ReactNode } from 'react';
import {
  overlaySchema,
  type FileChoices,
  type FilePreview,
  type Overlay,
} from '../../../src-shared/api/import.ts';
import { VOLTAGE_UNITS } from '../../../src-shared/api/reading.ts';
import { electrodeName } from '../../../src-shared/signal/electrodes.ts';
import {
  CHANNEL_KINDS,
  STREAM_KINDS,
  STREAM_TITLES,
  type StreamKind,
} from '../../../src-shared/signal/stream.ts';
import { Button } from '../../components/controls/Button.tsx';
import { Checkbox, NumberField, Select } from '../../components/controls/fields.tsx';
import { Dialog } from '../../components/dialogs/Dialog.tsx';
import { t } from '../../i18n.ts';
import { NO_OVERLAY, OverlayFields } from './OverlayFields.tsx';

interface Column {
  name: string;
  isEeg: boolean;
  /** What its name says that it holds. */
  holds?: StreamKind;
  /** Its first values, or its unit. */
  detail: string;
}

export function columnsOf({ table, contents }: FilePreview): Column[] {
  return (
    table?.columns.map(({ name, looksLikeEeg, holds, cells }) => ({
      holds,
      name,
      isEeg: looksLikeEeg,
      detail: cells.slice(0, 3).join('   '),
    })) ??
    contents?.channels.map(({ name, isEeg, holds, unit }) => ({ name, isEeg, holds, detail: unit })) ??
    []
  );
}

interface Props {
  file: FilePreview;
  choices: FileChoices;
  /** How many other files have the same channels. */
  alikeCount: number;
  onSave(choices: FileChoices, isForAlike: boolean): void;
  onClose(): void;
}

export function ReadingDialog({
  file,
  choices: { reading, overlay },
  alikeCount,
  onSave,
  onClose,
}: Props): ReactNode {
  const [columns, setColumns] = useState(() =>
    columnsOf(file).map((column) => {
      const at = reading?.channels?.indexOf(column.name) ?? -1;
      const electrode = reading?.names?.[at] ?? electrodeName(column.name) ?? column.name;
      return {
        ...column,
        isEeg: reading?.channels ? at >= 0 : column.isEeg,
        electrode,
        kind: reading?.streams?.find(([name]) => name === column.name)?.[1] ?? column.holds,
      };
    }),
  );
  const [sampleRateHz, setRate] = useState(reading?.sampleRateHz ?? file.table?.sampleRateHz ?? undefined);
  const [unit, setUnit] = useState(reading?.unit ?? file.table?.unit ?? undefined);
  const [laid, setLaid] = useState<Partial<Overlay>>(overlay ?? NO_OVERLAY);
  const [isForAlike, setForAlike] = useState(true);
  const change = (index: number, changes: Partial<(typeof columns)[number]>): void =>
    setColumns(columns.with(index, { ...columns[index], ...changes }));

  const chosen = columns.filter(({ isEeg }) => isEeg);
  const streams = columns.flatMap(({ name, isEeg, kind }): [string, StreamKind][] =>
    !isEeg && kind ? [[name, kind]] : [],
  );
  const names = chosen.map(({ electrode }) => electrode.trim());
  const needsUnit = file.table !== null || chosen.some(({ detail }) => /^(|n\/a)$/i.test(detail));
  const parsedOverlay = overlaySchema.safeParse(laid).data;
  const fault = [
    file.table && !(sampleRateHz! >= 1) && t('Enter the sample rate.'),
    chosen.length + streams.length === 0 && t('Tick the channels that are EEG.'),
    (names.includes('') || new Set(names).size < names.length) &&
      t('Each EEG channel needs a name of its own.'),
    laid.protocol && !parsedOverlay && t('Enter when the phases start.'),
  ].find(Boolean);
  const save = (): void =>
    onSave(
      {
        reading: {
          sampleRateHz,
          unit: unit ?? (needsUnit ? 'uV' : undefined),
          ...(chosen.length > 0 && { channels: chosen.map(({ name }) => name), names }),
          ...(streams.length > 0 && { streams }),
        },
        overlay: parsedOverlay,
      },
      isForAlike,
    );

  return (
    <Dialog title={file.name} isWide onClose={onClose}>
      <div className="columns">
        <div className="scroll dialog-body grow">
          <table className="compact import-columns" aria-label={t('Channels')}>
            <thead>
              <tr>
                <th>{t('EEG channel')}</th>
                <th>{t('Electrode, or other signal')}</th>
                <th>{file.table ? t('First values') : t('Unit')}</th>
              </tr>
            </thead>
            <tbody>
              {columns.map(({ name, isEeg, electrode, detail, holds, kind }, index) => (
                <tr key={name}>
                  <td>
                    <Checkbox checked={isEeg} onChange={(checked) => change(index, { isEeg: checked })}>
                      {name}
                    </Checkbox>
                  </td>
                  <td>
                    {!isEeg && (
                      <select
                        aria-label={t('What {name} holds', { name })}
                        value={kind ?? ''}
                        onChange={({ target }) =>
                          change(index, { kind: STREAM_KINDS.find((one) => one === target.value) })
                        }
                      >
                        {!holds && <option value="">{t('Left out')}</option>}
                        {(holds === 'intervals' ? [holds] : CHANNEL_KINDS).map((one) => (
                          <option key={one} value={one}>
                            {t(STREAM_TITLES[one])}
                          </option>
                        ))}
                      </select>
                    )}
                    {isEeg && (
                      <input
                        aria-label={t('Electrode of {name}', { name })}
                        maxLength={40}
                        value={electrode}
                        onChange={({ target }) => change(index, { electrode: target.value })}
                      />
                    )}
                  </td>
                  <td className="muted">{detail}</td>
                </tr>
              ))}
            </tbody>
          </table>
        </div>
        <div className="stack import-settings">
          <div className="row">
            {file.table && (
              <NumberField label={t('Sample rate (Hz)')} value={sampleRateHz} onChange={setRate} />
            )}
            <Select
              label={t('Unit')}
              value={unit ?? (needsUnit ? 'uV' : '')}
              options={[
                ...(needsUnit ? [] : [['', t('As the file states')] as const]),
                ...VOLTAGE_UNITS.map((one) => [one, one.replace('u', 'µ')] as const),
              ]}
              onChange={(one) => setUnit(VOLTAGE_UNITS.find((known) => known === one))}
            />
          </div>
          <p className="muted small">
            {t('With 10-20 names such as F3, scalp maps and asymmetry work too.')}
          </p>
          <OverlayFields laid={laid} onChange={setLaid} />
          {alikeCount > 0 && (
            <Checkbox checked={isForAlike} onChange={setForAlike}>
              {t(
                'The same for {alikeCount, plural, one {# other file} other {# other files}} with these channels',
                { alikeCount },
              )}
            </Checkbox>
          )}
        </div>
      </div>
      <footer>
        <span className="grow field-error">{fault}</span>
        <Button onClick={onClose}>{t('Cancel')}</Button>
        <Button look="primary" disabled={Boolean(fault)} onClick={save}>
          {t('Confirm')}
        </Button>
      </footer>
    </Dialog>
  );
}
