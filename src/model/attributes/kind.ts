import type { Remapped, Remapping } from '../cpds/remapping.ts';
import type { Shape } from '../cpds/shape.ts';
import type { Described, Id } from '../described.ts';
import type { ElementReader, Tag } from '../markup.ts';
import type { Problem } from '../problems.ts';

/** What the reader knows when it comes to an `<Attribute>`. */
export interface Declaration extends Described {
  readonly classId: Id | null;
  /** In lower case. */
  readonly type: string;
  readonly isInUncertainClass: boolean;
  entityNamed(name: string): Id | undefined;
}

/** All that the model does with one kind of attribute. A `shape` has its states and the columns of its parents. */
export interface AttributeKind<Kind> {
  /** Its name within a sentence, after "a". */
  readonly noun: string;
  /** It has states, and for each object a variable with a posterior. Only such an attribute can be a parent. */
  readonly isProbabilistic: Kind extends { states: readonly string[] } ? true : false;
  readonly takesParents: boolean;
  readonly needsClass: boolean;

  /** Whether a stored one is sound. It may throw if parts are missing. */
  isWhole(attribute: Kind, shape: Shape): boolean;
  /** Each is told after the attribute's name. */
  warnings(attribute: Kind, shape: Shape): Pick<Problem, 'message' | 'fix'>[];

  /** Carries its numbers over an edit to its states or parents. Undefined if it has none. */
  remap(
    attribute: Kind,
    remapping: Remapping,
    before: Shape,
    after: Shape,
  ): (Omit<Remapped<unknown>, 'cpd'> & { attribute: Kind }) | undefined;
  /** For a copy, in which the things that it refers to have new ids. */
  withIds(attribute: Kind, newIdOf: (id: Id) => Id): Kind;
  /** It refers to nothing that was removed. */
  withoutRemoved(attribute: Kind, stays: (id: Id) => boolean): Kind;
  inClass(attribute: Kind, classId: Id | null): Kind;

  /** The values of `type` that it is written with. */
  readonly types: readonly string[];
  /** Its own part of its `<Attribute>`. */
  write(attribute: Kind, nameOfClass: (id: Id) => string): Omit<Tag, 'name'>;
  /** Undefined if the element is of another kind. */
  read(element: ElementReader, declaration: Declaration): Kind | undefined;
  /** The content of its `<LocalDistribution>`, which is left out if empty. */
  writeNumbers(attribute: Kind, shape: Shape): Tag[];
  readNumbers(attribute: Kind, distribution: ElementReader, shape: Shape): Kind;
}
