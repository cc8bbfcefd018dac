import type { Format } from '../format.ts';
import { parseXml } from '../text/xml.ts';
import { networkReader } from './reader.ts';
import { readXdsl } from './xdsl-read.ts';
import { writeXdsl } from './xdsl-write.ts';

export const xdslFormat = {
  name: 'GeNIe XDSL',
  detect: ({ root }) => root === 'smile',
  extensions: ['xdsl'],
  read: networkReader((text) => readXdsl(parseXml(text))),
  write: writeXdsl,
  needsPositions: true,
  keeps: {
    classes: 'unrolled',
    variableNames: 'identifiers',
    stateNames: 'identifiers',
    positions: 'yes',
    descriptions: 'yes',
    noisyMax: 'yes',
    intervals: 'as states',
    findings: 'observed states',
    notes: 'yes',
    fragments: 'no',
    unfilledRows: 'no',
  },
} satisfies Format;
