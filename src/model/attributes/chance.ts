import { InputError } from '../../engine/error.ts';
import { CPD_KINDS, CPD_NAMES, cpdKindOf, type Cpd } from '../cpds/kinds.ts';
import { describeRow, type Shape } from '../cpds/shape.ts';
import type { Described, Id } from '../described.ts';
import { tag, type ElementReader } from '../markup.ts';
import { unfilledRows, withUnfilled } from '../unfilled.ts';
import { DOMAIN_TYPES, readDomain, writeDomain } from './domain-xml.ts';
import { BINARY, isWholeDomain, type Domain } from './domain.ts';
import type { AttributeKind } from './kind.ts';

export interface ChanceSettings {
  readonly cpd: Cpd;
  /** Latent: no data column is expected. */
  readonly isHidden?: boolean;
  /** Learning leaves its CPD alone. */
  readonly isLocked?: boolean;
}

type Ordinary = Domain & { readonly classId: Id | null; readonly isExist?: undefined };
/** Whether a pair of an uncertain relationship is linked. */
type Exist = typeof BINARY & { readonly classId: Id; readonly isExist: true; readonly ticks?: undefined };

/** A random variable for each object, drawn from a CPD. */
export type ChanceAttribute = Described & ChanceSettings & { readonly kind: 'chance' } & (Ordinary | Exist);

export const chance: AttributeKind<ChanceAttribute> = {
  noun: 'chance attribute',
  isProbabilistic: true,
  takesParents: true,
  needsClass: false,

  isWhole(attribute, shape) {
    const { cpd } = attribute;
    const { layout, isWhole } = cpdKindOf(cpd);
    return (
      isWholeDomain(attribute) &&
      isWhole(cpd, shape) &&
      strayRow(cpd?.unfilled ?? [], layout.count(shape)) === undefined
    );
  },
  warnings({ cpd }, shape) {
    const [unfilled, off] = [unfilledFault(cpd, shape), cpdKindOf(cpd).sumFault(cpd, shape)];
    return [
      ...(unfilled ? [{ message: unfilled, fix: 'fill-table' } as const] : []),
      ...(off ? [{ message: off, fix: 'normalise' } as const] : []),
    ];
  },

  remap(attribute, remapping, before, after) {
    const { cpd, ...report } = cpdKindOf(attribute.cpd).remap(attribute.cpd, remapping, before, after);
    return cpd ? { ...report, attribute: { ...attribute, cpd } } : undefined;
  },
  withIds: (attribute, newIdOf) => ({ ...attribute, cpd: cpdKindOf(attribute.cpd).withIds(attribute.cpd, newIdOf) }),
  withoutRemoved: (attribute) => attribute,
  inClass: (attribute, classId) => ({ ...attribute, classId, isExist: undefined }),

  types: Object.values(DOMAIN_TYPES),
  write(attribute) {
    const { attributes, content } = writeDomain(attribute);
    return { attributes: { ...attributes, hidden: attribute.isHidden, locked: attribute.isLocked }, content };
  },
  read(element, { id, name, label, note, classId, type, isInUncertainClass }) {
    const flags = {
      ...(element.flag('hidden') && { isHidden: true }),
      ...(element.flag('locked') && { isLocked: true }),
    };
    const common = { kind: 'chance', id, name, label, note, cpd: null, ...flags } as const;
    if (classId && isInUncertainClass && name === 'exist') return { ...common, classId, ...BINARY, isExist: true };
    const domain = readDomain(element, name, type);
    return domain && { ...common, classId, ...domain };
  },
  writeNumbers: ({ cpd }, shape) => [
    ...cpdKindOf(cpd).write(cpd, shape),
    ...(cpd?.unfilled ? [tag('Unfilled', {}, cpd.unfilled.join(' '))] : []),
  ],
  readNumbers: (attribute, distribution, shape) => ({ ...attribute, cpd: readCpd(distribution, shape) }),
};

const strayRow = (rows: readonly number[], count: number): number | undefined =>
  rows.find((row) => !(Number.isInteger(row) && row >= 0 && row < count));

function unfilledFault(cpd: Cpd, shape: Shape): string | undefined {
  if (!cpd) return 'has no probabilities yet, and is taken as uniform.';
  const rows = unfilledRows(cpd);
  if (rows.length === 0) return undefined;
  const { layout, isParametric } = cpdKindOf(cpd);
  const total = layout.count(shape);
  const count = total === 1 ? 'a row' : `${rows.length} of ${total} rows`;
  const where = isParametric || total === 1 ? '' : ` (${describeRow(shape, rows[0])}${rows.length > 1 ? '; …' : ''})`;
  return `has ${count} that nobody has filled${where}. Made-up numbers stand in.`;
}

function readCpd(distribution: ElementReader, shape: Shape): Cpd {
  let cpd: Cpd | undefined;
  for (const name of CPD_NAMES.toReversed()) cpd ??= CPD_KINDS[name].read(distribution, shape);
  if (!cpd) throw new InputError(`the distribution of ${shape.fullName} has no <TabularCPD>.`);
  const [marks] = distribution.children('Unfilled');
  if (!marks) return cpd;
  const rows = [...new Set(marks.numbers())];
  const count = cpdKindOf(cpd).layout.count(shape);
  marks.within(() => {
    const stray = strayRow(rows, count);
    if (stray !== undefined)
      throw new InputError(`${shape.fullName} has no row ${stray} to be unfilled: its rows are 0 to ${count - 1}.`);
  });
  rows.sort((a, b) => a - b);
  return withUnfilled(cpd, rows);
}
