// Hides the groups from whoever uses this process, until somebody shows them. It guards against seeing, not against
// somebody who reads the database.
import { randomBytes, scryptSync } from 'node:crypto';
import type { Database } from 'better-sqlite3';
import type { Evaluation } from '../../src-shared/analysis/evaluation/evaluation.ts';
import { UserError } from '../../src-shared/errors.ts';
import { CONTROLS } from '../../src-shared/messages/controls.ts';
import { say } from '../../src-shared/messages/message.ts';
import { GROUP } from '../../src-shared/study/variables/declared.ts';
import { readStudy, writeStudy } from '../store/plans.ts';

const digestOf = (passphrase: string, salt: string): string =>
  scryptSync(passphrase, salt, 32).toString('hex');

export class Blinding {
  readonly #db: Database;
  #isLifted = false;

  constructor(db: Database) {
    this.#db = db;
  }

  get isLifted(): boolean {
    return this.#isLifted;
  }

  get areHidden(): boolean {
    return !this.#isLifted && readStudy(this.#db, 'plan')?.hidesGroups === true;
  }

  checkAreShown(): void {
    if (this.areHidden)
      throw new UserError(say`The groups are hidden. Show them first (${CONTROLS.showGroups}).`);
  }

  /** A run or a model that learned the groups tells them. */
  allows({ selection }: Pick<Evaluation, 'selection'>): boolean {
    return selection.variable?.key !== GROUP || !this.areHidden;
  }

  show(passphrase: string): void {
    const stored = readStudy(this.#db, 'passphrase');
    if (stored && digestOf(passphrase, stored.salt) !== stored.digest)
      throw new UserError(
        passphrase === ''
          ? say`Showing the groups needs their passphrase.`
          : say`That is not the passphrase of the groups.`,
      );
    this.#isLifted = true;
  }

  hide(passphrase?: string): void {
    const plan = readStudy(this.#db, 'plan');
    if (!plan || plan.groups.length === 0) throw new UserError(say`This workspace has no plan with groups.`);
    if (passphrase !== undefined) {
      if (readStudy(this.#db, 'passphrase')) this.checkAreShown();
      const salt = randomBytes(16).toString('hex');
      writeStudy(this.#db, 'passphrase', { salt, digest: digestOf(passphrase, salt) });
    }
    writeStudy(this.#db, 'plan', { ...plan, hidesGroups: true });
    this.#isLifted = false;
  }
}
