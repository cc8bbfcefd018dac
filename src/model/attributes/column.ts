import { InputError } from '../../engine/error.ts';
import type { Described, Id } from '../described.ts';
import type { AttributeKind } from './kind.ts';

/** A plain column, such as a name or a foreign key. Constraints compare its cells, and nothing infers them. */
export interface ColumnAttribute extends Described {
  readonly kind: 'column';
  readonly classId: Id;
  readonly isKey?: boolean;
  /** The entity whose key it holds. */
  readonly references?: Id;
}

export const column: AttributeKind<ColumnAttribute> = {
  noun: 'plain column',
  isProbabilistic: false,
  takesParents: false,
  needsClass: true,

  isWhole: ({ classId }) => classId !== null,
  warnings: () => [],

  remap: () => undefined,
  withIds: (attribute, newIdOf) =>
    attribute.references ? { ...attribute, references: newIdOf(attribute.references) } : attribute,
  withoutRemoved: (attribute, stays) =>
    attribute.references && !stays(attribute.references) ? { ...attribute, references: undefined } : attribute,
  inClass: (attribute, classId) => ({ ...attribute, classId: classId ?? attribute.classId }),

  types: ['NotProbabilistic'],
  write: ({ isKey, references }, nameOfClass) => ({
    attributes: { type: 'NotProbabilistic', pk: isKey, references: references && nameOfClass(references) },
    content: [],
  }),
  read(element, { id, name, label, note, classId, type, entityNamed }) {
    if (!/^notprobabilistic(attribute)?$/.test(type)) return undefined;
    const target = element.optional('references');
    const references = target === undefined ? undefined : entityNamed(target);
    if (target !== undefined && !references) throw new InputError(`${name} refers to "${target}", which is no entity.`);
    if (!classId) throw new InputError(`${name} is a plain column, and must belong to a class.`);
    const roles = { ...(element.flag('pk') && { isKey: true }), ...(references && { references }) };
    return { kind: 'column', id, name, label, note, classId, ...roles };
  },
  writeNumbers: () => [],
  readNumbers({ name }) {
    throw new InputError(`${name} is a plain column, and has no probabilities.`);
  },
};
