import { discretized } from '../../engine/tensor/variable.ts';
import { tag, type ElementReader, type Tag } from '../markup.ts';
import { BINARY, checkedDomain, integerDomain, type Domain } from './domain.ts';

export const DOMAIN_TYPES: Record<Domain['type'], string> = {
  binary: 'Binary',
  integer: 'Integer',
  enumerated: 'Enumerated',
  discretized: 'Discretized',
};

export function writeDomain({ type, states, ticks }: Domain): Omit<Tag, 'name'> {
  const isSpelledOut = type === 'enumerated' && states.some((state) => /[,[\]()]/.test(state));
  const description =
    type === 'integer' ? `${states[0]},${states.at(-1)}` : type === 'enumerated' && !isSpelledOut && states.join(',');
  return {
    attributes: { type: DOMAIN_TYPES[type], description, ticks: ticks?.join(',') },
    content: isSpelledOut ? states.map((state) => tag('State', { name: state })) : [],
  };
}

/** Undefined if `type`, in lower case, is none of `DOMAIN_TYPES`. */
export function readDomain(element: ElementReader, name: string, type: string): Domain | undefined {
  const listed = (key: string): string[] =>
    element
      .required(key)
      .replace(/^\[(.*)\]$|^\((.*)\)$/s, '$1$2')
      .split(',')
      .map((item) => item.trim());
  const spelledOut = element.children('State');
  const names = (): string[] =>
    spelledOut.length > 0 ? spelledOut.map((state) => state.required('name')) : listed('description');
  const ticks = (): number[] => listed('ticks').map(element.bound);
  switch (type) {
    case 'binary':
      return BINARY;
    case 'integer': {
      const bounds = listed('description').map(element.number);
      return integerDomain(name, bounds[0], bounds.length === 2 ? bounds[1] : NaN);
    }
    case 'enumerated':
      return checkedDomain(name, names(), element.optional('ticks') ? ticks() : undefined);
    case 'discretized': {
      const intervals = discretized(name, ticks()).states;
      const isNamed = spelledOut.length > 0 || element.optional('description')?.split(',').length === intervals.length;
      return checkedDomain(name, isNamed ? names() : intervals, ticks());
    }
    default:
      return undefined;
  }
}
