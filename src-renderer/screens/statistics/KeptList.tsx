import { FileText, Sigma, Trash2 } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import { answerOf, type Answer } from '../../../src-shared/analysis/inference/answer.ts';
import { inPaperOrder, isStale, keptOf } from '../../../src-shared/analysis/inference/keeping.ts';
import { keyOfQuestion, type KeptAnalysis } from '../../../src-shared/analysis/inference/question.ts';
import { messageOf, UserError } from '../../../src-shared/errors.ts';
import { say } from '../../../src-shared/messages/message.ts';
import { wordAll } from '../../../src-shared/messages/wording.ts';
import { paperOf } from '../../../src-shared/paper/write-up.ts';
import { dayOf } from '../../../src-shared/study/plan/days.ts';
import { call } from '../../api/client.ts';
import { Button, IconButton } from '../../components/controls/Button.tsx';
import { FolderField } from '../../components/controls/FolderField.tsx';
import { Checkbox, TextField } from '../../components/controls/fields.tsx';
import { nameFault } from '../../components/controls/file-name.ts';
import { TaskDialog } from '../../components/dialogs/TaskDialog.tsx';
import { Empty } from '../../components/layout/Empty.tsx';
import { DataKindBadge } from '../../components/study/badges.tsx';
import { dateTime } from '../../components/study/format.ts';
import { t } from '../../i18n.ts';
import { chooseFile } from '../../state/choose-file.ts';
import { attempt, notify } from '../../state/notices.ts';
import { hrefOf } from '../../state/route.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { createStore, useStore } from '../../store.ts';
import { featuresFor, runner } from './features.ts';

const lastFolder = createStore<string | null>(null);

function WriteUpDialog({ chosen, onClose }: { chosen: KeptAnalysis[]; onClose(): void }): ReactNode {
  const { study, analyses } = useWorkspace();
  const folder = useStore(lastFolder);
  const [name, setName] = useState(`write-up-${dayOf(new Date())}`);
  const [overwrite, setOverwrite] = useState(false);
  const choose = async (): Promise<void> => lastFolder.set((await chooseFile('export-folder')) ?? folder);
  const write = async (): Promise<void> => {
    const refusal = nameFault(name.trim());
    if (refusal) throw new UserError(refusal);
    const answers: Answer[] = [];
    for (const { question, title } of inPaperOrder(chosen))
      try {
        answers.push(answerOf(study, question, await featuresFor(study, question)));
      } catch (error) {
        throw new UserError(say`${title}: ${messageOf(error)}`);
      }
    const { path } = await call('export.paper', {
      path: `${folder}/${name.trim()}`,
      overwrite,
      paper: paperOf(study, answers, analyses.length, document),
    });
    for (const answer of answers) await call('analyses.keep', await keptOf(study, answer));
    notify(t('Saved to {path}', { path }));
    onClose();
  };
  return (
    <TaskDialog
      title={t('Write it up')}
      onClose={onClose}
      action={{
        title: t('Write'),
        isReady: folder !== null,
        run: write,
        cancel: () => Promise.resolve(runner.running.get()?.cancel()),
      }}
    >
      <p>
        {t(
          '{count, plural, one {# analysis is} other {# analyses are}} run on today’s data. The folder gets a draft of the methods and results in English, the figures, the data, and an R script that checks the tests.',
          { count: chosen.length },
        )}
      </p>
      <TextField label={t('Name of the folder')} value={name} onChange={setName} />
      <FolderField folder={folder} choose={choose} />
      <Checkbox checked={overwrite} onChange={setOverwrite}>
        {t('Replace a folder of this name')}
      </Checkbox>
    </TaskDialog>
  );
}

export function KeptList(): ReactNode {
  const { study, analyses } = useWorkspace();
  const [unticked, setUnticked] = useState<number[]>([]);
  const [staleIds, setStaleIds] = useState<number[]>([]);
  const [isWriting, setWriting] = useState(false);
  useEffect(() => {
    let isWanted = true;
    const check = async (): Promise<void> => {
      const found: number[] = [];
      for (const kept of analyses) if (isWanted && (await isStale(study, kept))) found.push(kept.id);
      if (isWanted) setStaleIds(found);
    };
    attempt(check());
    return () => void (isWanted = false);
  }, [study, analyses]);
  const chosen = analyses.filter(({ id }) => !unticked.includes(id));
  if (analyses.length === 0)
    return (
      <div className="card stack grow">
        <Empty
          icon={Sigma}
          title={t('No analyses yet')}
          text={t('Each result that you look at under Statistics is kept here.')}
        />
      </div>
    );
  return (
    <section className="card flush stack grow kept">
      <div className="row">
        <Checkbox
          checked={chosen.length === analyses.length}
          onChange={(isOn) => setUnticked(isOn ? [] : analyses.map(({ id }) => id))}
        >
          {t('{count} of {total} go into the write-up', { count: chosen.length, total: analyses.length })}
        </Checkbox>
        <Button
          className="push"
          look="primary"
          icon={FileText}
          disabled={chosen.length === 0}
          onClick={() => setWriting(true)}
        >
          {t('Write it up')}
        </Button>
      </div>
      <ul className="scroll sections" aria-label={t('Kept analyses')}>
        {analyses.map(({ id, title: words, finding, question, keptAt }) => {
          const title = wordAll(words, t);
          return (
            <li key={id} className="row">
              <input
                type="checkbox"
                aria-label={title}
                checked={!unticked.includes(id)}
                onChange={({ target }) =>
                  setUnticked(target.checked ? unticked.filter((one) => one !== id) : [...unticked, id])
                }
              />
              <div className="grow">
                <div className="row">
                  <a href={hrefOf('statistics', keyOfQuestion(question))}>{title}</a>
                  <DataKindBadge kind={question.dataKind ?? 'measured'} />
                  {staleIds.includes(id) && <span className="badge caution">{t('Stale')}</span>}
                  <span className="muted small push">{dateTime(keptAt)}</span>
                </div>
                <p className="muted small">{wordAll(finding, t)}</p>
              </div>
              <IconButton
                icon={Trash2}
                label={t('Remove {title}', { title })}
                onClick={() => attempt(call('analyses.remove', { id }))}
              />
            </li>
          );
        })}
      </ul>
      {isWriting && <WriteUpDialog chosen={chosen} onClose={() => setWriting(false)} />}
    </section>
  );
}
