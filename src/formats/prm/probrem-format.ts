import { loadSqlite } from '../data/load-sqlite.ts';
import type { Format } from '../format.ts';
import { prmFormat } from './prm-format.ts';
import { writeProbrem } from './probrem-write.ts';

export const probremFormat = {
  name: 'ProbReM',
  title: 'ProbReM project',
  // Relata's XML extends ProbReM's, and is detected for both.
  read: prmFormat.read,
  write: async (model, report) => writeProbrem(model, await loadSqlite(), report),
  keeps: {
    classes: 'yes',
    variableNames: 'unique identifiers',
    stateNames: 'numbered',
    positions: 'for Relata',
    descriptions: 'for Relata',
    noisyMax: 'as a table',
    intervals: 'as states',
    findings: 'no',
    notes: 'no',
    fragments: 'no',
    unfilledRows: 'no',
  },
} satisfies Format;
