import Sqlite from 'better-sqlite3';
import { expect, test } from 'vitest';
import { formatVersion, migrate } from '../../../src-main/store/migrations/index.ts';

const FIRST = 'CREATE TABLE a (x); INSERT INTO a VALUES (1)';
const valuesOf = (db) => db.prepare('SELECT x FROM a').pluck().all();

test('each migration runs once, in order', () => {
  const db = new Sqlite(':memory:');
  migrate(db, [FIRST]);
  const all = [FIRST, 'UPDATE a SET x = x + 1', 'UPDATE a SET x = x * 10'];
  migrate(db, all);
  migrate(db, all);
  expect(valuesOf(db)).toEqual([20]);
  expect(formatVersion(db)).toBe(3);
});

test('a failing migration is rolled back, and those before it stay', () => {
  const db = new Sqlite(':memory:');
  const failing = 'DELETE FROM a; CREATE TABLE b (y); INSERT INTO missing VALUES (1)';
  expect(() => migrate(db, [FIRST, failing])).toThrow(/missing/);
  expect(valuesOf(db)).toEqual([1]);
  expect(db.prepare('SELECT name FROM sqlite_schema').pluck().all()).toEqual(['a']);
  expect(formatVersion(db)).toBe(1);
});
