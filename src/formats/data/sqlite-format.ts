import type { Format } from '../format.ts';
import { loadSqlite } from './load-sqlite.ts';
import { isSqlite, writeSqlite } from './sqlite.ts';
import { withData } from './with-data.ts';

export const sqliteFormat = {
  name: 'SQLite',
  title: 'Data as SQLite',
  detect: ({ bytes }) => isSqlite(bytes),
  holdsTables: true,
  write: async (model) => writeSqlite(await loadSqlite(), withData(model)),
} satisfies Format;
