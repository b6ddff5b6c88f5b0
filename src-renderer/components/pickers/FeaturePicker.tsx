import type { ReactNode } from 'react';
import { FEATURE_LIST, featureSchema, type FeatureSettings } from '../../../src-shared/features/registry.ts';
import { t } from '../../i18n.ts';
import { Checkbox } from '../controls/fields.tsx';
import { FEATURE_TITLES } from './feature-titles.ts';

interface Props {
  features: FeatureSettings[];
  onChange(features: FeatureSettings[]): void;
}

/** A feature that is ticked here has its default settings. One that already has others keeps them. */
export function FeaturePicker({ features, onChange }: Props): ReactNode {
  const put = (ids: string[], isOn: boolean): void =>
    onChange(
      FEATURE_LIST.flatMap(({ id }) => {
        const own = features.filter((feature) => feature.id === id);
        if (!ids.includes(id)) return own;
        return isOn ? (own.length > 0 ? own : featureSchema.parse({ id })) : [];
      }),
    );
  const has = (id: string): boolean => features.some((feature) => feature.id === id);
  return [...Map.groupBy(FEATURE_LIST, ({ group }) => group)].map(([group, own]) => (
    <div key={t(group)} className="stack tight" role="group" aria-label={t(group)}>
      <Checkbox
        checked={own.every(({ id }) => has(id))}
        onChange={(isOn) =>
          put(
            own.map(({ id }) => id),
            isOn,
          )
        }
      >
        <h3>{t(group)}</h3>
      </Checkbox>
      {own.length > 1 && (
        <div className="tick-grid indented features">
          {own.map(({ id, summary }) => (
            <div key={id} title={`${t(summary)} (${id})`}>
              <Checkbox checked={has(id)} onChange={(isOn) => put([id], isOn)}>
                {FEATURE_TITLES[id] ?? id}
              </Checkbox>
            </div>
          ))}
        </div>
      )}
    </div>
  ));
}
