import type { Format } from '../format.ts';
import { readBif } from './bif.ts';
import { writeBif } from './bif-write.ts';
import { networkReader } from './reader.ts';

export const bifFormat = {
  name: 'BIF',
  detect: ({ opening }) => /^((network|variable)\b\s*("[^"\n]*"|[^{\n,;]*)\s*\{|probability\s*\()/i.test(opening),
  extensions: ['bif'],
  read: networkReader(readBif),
  write: writeBif,
  keeps: {
    classes: 'unrolled',
    variableNames: 'identifiers',
    stateNames: 'identifiers',
    positions: 'yes',
    descriptions: 'for Relata',
    noisyMax: 'as a table',
    intervals: 'as states',
    findings: 'read',
    notes: 'no',
    fragments: 'no',
    unfilledRows: 'no',
  },
} satisfies Format;
