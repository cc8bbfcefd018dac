import type { Format } from '../format.ts';
import { readHugin, writeHugin } from './hugin.ts';
import { networkReader } from './reader.ts';

export const huginFormat = {
  name: 'Hugin NET',
  detect: ({ opening }) =>
    /^(net\s*[{%]|class\s+\S+\s*\{|((discrete|continuous)\s+)?(node|decision)\s+\S+\s*\{)/.test(opening),
  extensions: ['net', 'oobn'],
  read: networkReader(readHugin),
  write: writeHugin,
  needsPositions: true,
  keeps: {
    classes: 'unrolled',
    variableNames: 'identifiers',
    stateNames: 'any',
    positions: 'yes',
    descriptions: 'yes',
    noisyMax: 'as a table',
    intervals: 'yes',
    findings: 'no',
    notes: 'no',
    fragments: 'no',
    unfilledRows: 'no',
  },
} satisfies Format;
