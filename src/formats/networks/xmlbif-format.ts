import type { Format } from '../format.ts';
import { networkReader } from './reader.ts';
import { readXmlbif, writeXmlbif } from './xmlbif.ts';

export const xmlbifFormat = {
  name: 'XMLBIF',
  title: 'XMLBIF 0.3',
  detect: ({ root }) => root === 'bif' || root === 'xbif',
  extensions: ['xmlbif', 'xbif', 'bifxml'],
  read: networkReader(readXmlbif),
  write: writeXmlbif,
  keeps: {
    classes: 'unrolled',
    variableNames: 'any',
    stateNames: 'any',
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
