import type { Format } from '../format.ts';
import { writeDot } from './dot.ts';

export const dotFormat = {
  name: 'DOT',
  title: 'Graph as DOT',
  write: writeDot,
} satisfies Format;
