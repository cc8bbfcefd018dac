import type { Format } from '../format.ts';
import { readDsl } from './dsl.ts';
import { networkReader } from './reader.ts';

export const dslFormat = {
  name: 'GeNIe DSL',
  detect: ({ opening }) => /^net\s+\w+\s*\{/.test(opening),
  extensions: ['dsl'],
  read: networkReader(readDsl),
} satisfies Format;
