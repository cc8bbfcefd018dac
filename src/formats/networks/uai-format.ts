import type { Format, SeveralFiles } from '../format.ts';
import { networkReader } from './reader.ts';
import { readUai, writeUai } from './uai.ts';

export const uaiFormat = {
  name: 'UAI',
  detect: ({ opening }) => /^(BAYES|MARKOV)\s/i.test(opening),
  extensions: ['uai'],
  read: networkReader(readUai),
  write(model, report): SeveralFiles {
    const { network, evidence } = writeUai(model, report);
    if (evidence) report.push('The findings are in a second file, whose name adds .evid to the first.');
    return { main: network, bySuffix: evidence ? { '.evid': evidence } : {} };
  },
  keeps: {
    classes: 'unrolled',
    variableNames: 'numbered',
    stateNames: 'numbered',
    positions: 'no',
    descriptions: 'no',
    noisyMax: 'as a table',
    intervals: 'as states',
    findings: 'one set',
    notes: 'no',
    fragments: 'no',
    unfilledRows: 'no',
  },
} satisfies Format;
