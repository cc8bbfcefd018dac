import type { Format } from '../format.ts';
import { readNetica } from './netica.ts';
import { networkReader } from './reader.ts';

export const neticaFormat = {
  name: 'Netica DNE',
  detect: ({ opening }) => /^(bnet\s+[^\s,;]+\s*[{(]|define\s+\w+\s+\w+\s*[{(])/.test(opening),
  extensions: ['dne', 'dnet'],
  read: networkReader(readNetica),
  keeps: {
    classes: 'no',
    variableNames: 'read',
    stateNames: 'read',
    positions: 'read',
    descriptions: 'read',
    noisyMax: 'no',
    intervals: 'read',
    findings: 'read',
    notes: 'read',
    fragments: 'no',
    unfilledRows: 'no',
  },
} satisfies Format;
