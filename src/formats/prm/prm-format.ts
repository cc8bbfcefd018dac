import type { Format } from '../format.ts';
import { modelTextOf } from '../source-file.ts';
import { attributeOf, parseXml } from '../text/xml.ts';
import { readPrm } from './read.ts';
import { writePrm } from './write.ts';

export const prmFormat = {
  name: 'Relata XML',
  detect: ({ root }) => root === 'prm',
  extensions: ['prm.xml'],
  read(file, project) {
    const decoding: string[] = [];
    const root = parseXml(modelTextOf(file, decoding));
    const { model, report } = readPrm(root, project);
    return { model, report: [...decoding, ...report], dataInterface: attributeOf(root, 'datainterface') };
  },
  write: (model) => writePrm(model),
  keeps: {
    classes: 'yes',
    variableNames: 'any',
    stateNames: 'any',
    positions: 'yes',
    descriptions: 'yes',
    noisyMax: 'yes',
    intervals: 'yes',
    findings: 'yes',
    notes: 'yes',
    fragments: 'yes',
    unfilledRows: 'yes',
  },
} satisfies Format;
