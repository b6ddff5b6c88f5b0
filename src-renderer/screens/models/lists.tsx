import { Trash2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { ModelSummary, StoredResult } from '../../../src-shared/api/types.ts';
import { percent } from '../../../src-shared/text.ts';
import { call } from '../../api/client.ts';
import { DataKindBadge, ValidationBadge } from '../../components/badges.tsx';
import { IconButton } from '../../components/Button.tsx';
import { Confirm } from '../../components/Confirm.tsx';
import { dateTime, SCHEME_TITLES } from '../../components/format.ts';
import { attempt } from '../../state/notices.ts';
import { go, hrefOf } from '../../state/route.ts';
import { SPLIT_TITLES } from './ExperimentForm.tsx';

export function ResultList({ results, shownId }: { results: StoredResult[]; shownId: number }): ReactNode {
  return (
    <section className="card stack tight">
      <h2>All results</h2>
      <table className="compact listing" aria-label="All results">
        <thead>
          <tr>
            <th>Recipe</th>
            <th>Labels</th>
            <th>Tested on</th>
            <th className="number">Balanced accuracy</th>
            <th className="number">Chance</th>
          </tr>
        </thead>
        <tbody>
          {results.map(({ id, createdAt, evaluation }) => (
            <tr
              key={id}
              className="opens"
              aria-current={id === shownId}
              title={dateTime(createdAt)}
              onClick={() => go('models', id)}
            >
              <th scope="row">
                <a href={hrefOf('models', id)}>{evaluation.recipe.id}</a>{' '}
                <DataKindBadge kind={evaluation.selection.dataKind} />
              </th>
              <td>
                {SCHEME_TITLES[evaluation.selection.scheme]} ({evaluation.selection.levels})
              </td>
              <td>{SPLIT_TITLES[evaluation.split]}</td>
              <td className="number">{percent(evaluation.balancedAccuracy)}</td>
              <td className="number">{percent(evaluation.chanceRate, 0)}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}

export function ModelList({ models }: { models: ModelSummary[] }): ReactNode {
  const [doomed, setDoomed] = useState<ModelSummary | null>(null);
  return (
    <section className="card stack tight">
      <h2>Saved models</h2>
      <table className="compact listing" aria-label="Saved models">
        <thead>
          <tr>
            <th>Name</th>
            <th>Tested on</th>
            <th className="number">Balanced accuracy</th>
            <th colSpan={2}>Status</th>
          </tr>
        </thead>
        <tbody>
          {models.map((model) => (
            <tr key={model.id} title={dateTime(model.createdAt)}>
              <th scope="row">{model.name}</th>
              <td>{SPLIT_TITLES[model.evaluation.split]}</td>
              <td className="number">{percent(model.evaluation.balancedAccuracy)}</td>
              <td>
                <ValidationBadge evaluation={model.evaluation} />{' '}
                <DataKindBadge kind={model.evaluation.selection.dataKind} />
              </td>
              <td className="number">
                <IconButton icon={Trash2} label={`Delete ${model.name}`} onClick={() => setDoomed(model)} />
              </td>
            </tr>
          ))}
        </tbody>
      </table>
      {doomed && (
        <Confirm
          title="Delete this model?"
          action="Delete"
          onClose={() => setDoomed(null)}
          onConfirm={() => attempt(call('models.remove', { id: doomed.id }))}
        >
          “{doomed.name}” will be gone. Its sessions and results stay.
        </Confirm>
      )}
    </section>
  );
}
