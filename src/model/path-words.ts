import type { Dependency, Id } from './model.ts';
import { classesOf, endOf, hasOneLink, pathOf, slotChains, startOf, type Path, type Step } from './paths.ts';
import type { Schema } from './schema.ts';

interface Phrase {
  readonly text: string;
  readonly isPlural: boolean;
}

const spaced = (name: string): string =>
  name
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .replaceAll('_', ' ')
    .toLowerCase();

function plural(noun: string): string {
  if (/person$/.test(noun)) return noun.replace(/person$/, 'people');
  if (/child$/.test(noun)) return `${noun}ren`;
  if (/[^aeiou]y$/.test(noun)) return `${noun.slice(0, -1)}ies`;
  return /(s|x|ch|sh)$/.test(noun) ? `${noun}es` : `${noun}s`;
}

const isVerb = (name: string): boolean => /^[a-z]+[^su ]s( |$)/.test(name);

/** "takes" for one subject, "take" for several. */
function conjugate(verb: string, isPlural: boolean): string {
  if (!isPlural) return verb;
  return verb.replace(/^\S+/, (word) =>
    word === 'has' ? 'have' : word.replace(/ies$/, 'y').replace(/(?<=ch|sh|ss|x|o)es$|s$/, ''),
  );
}

function nounFor(schema: Schema, classId: Id, isPlural = false): string {
  const { name, kind } = schema.class(classId);
  const noun = kind === 'entity' ? spaced(name) : `“${name}” link`;
  return isPlural ? plural(noun) : noun;
}

/** What a column calls its target, if that differs from the target's own name: "mother" for `mother_id`. */
function roleOf(schema: Schema, { holder, column, target }: Step): string | undefined {
  const { name } = schema.columnsOf(holder).find(({ id }) => id === column)!;
  return name === schema.keyName(target) ? undefined : spaced(name.replace(/_?id$/i, '') || name);
}

function afterStep(schema: Schema, from: Phrase, step: Step): Phrase {
  const isPlural = from.isPlural || (step.isReversed && !hasOneLink(schema.class(step.holder), step.column));
  const role = roleOf(schema, step);
  const noun = nounFor(schema, endOf(step), isPlural);
  if (step.isReversed)
    return { text: role ? `the ${noun} whose ${role} is ${from.text}` : `the ${noun} of ${from.text}`, isPlural };
  return { text: `the ${role ? (isPlural ? plural(role) : role) : noun} of ${from.text}`, isPlural };
}

/** Into a relationship by one end and out by another. */
function acrossRelationship(schema: Schema, from: Phrase, into: Step, out: Step): Phrase {
  const relationship = schema.class(into.holder);
  const isPlural = from.isPlural || !hasOneLink(relationship, into.column);
  const role = roleOf(schema, out);
  const noun = role ? (isPlural ? plural(role) : role) : nounFor(schema, out.target, isPlural);
  const verb = spaced(relationship.name);
  if (role || !isVerb(verb) || relationship.ends.length !== 2) {
    return {
      text: role
        ? `the ${noun} of ${from.text} in “${relationship.name}”`
        : `the ${noun} linked to ${from.text} by “${relationship.name}”`,
      isPlural,
    };
  }
  if (relationship.ends[0].id === into.column)
    return { text: `the ${noun} ${from.text} ${conjugate(verb, from.isPlural)}`, isPlural };
  return { text: `the ${noun} that ${conjugate(verb, isPlural)} ${from.text}`, isPlural };
}

/** "the courses this student takes" */
export function describePath(schema: Schema, from: Id, path: Path): string {
  let phrase: Phrase = { text: `this ${nounFor(schema, from)}`, isPlural: false };
  for (let i = 0; i < path.length; i++) {
    const next = path[i + 1];
    const crosses = path[i].isReversed && next && !next.isReversed && schema.class(next.holder).kind === 'relationship';
    phrase = crosses ? acrossRelationship(schema, phrase, path[i], path[++i]) : afterStep(schema, phrase, path[i]);
  }
  return phrase.text;
}

/** `Professor → teaches → Course`, with a column's name wherever it tells two steps apart. */
export function listPath(schema: Schema, path: Path): string {
  const names = path.map(
    (step) => `${roleOf(schema, step) ? `(${roleOf(schema, step)}) ` : ''}${schema.class(endOf(step)).name}`,
  );
  return [schema.class(startOf(path[0])).name, ...names].join(' → ');
}

/** Whose attribute the parent is, seen from the child. */
export function describeParents(schema: Schema, dependency: Dependency): string {
  const parentClass = schema.attribute(dependency.parent).classId;
  if (!parentClass) return 'the one variable of that name';
  const classes = classesOf(schema, dependency);
  const path = pathOf(schema, dependency);
  if (classes && path) return describePath(schema, classes[0], path);
  if (dependency.constraint) return `the ${nounFor(schema, parentClass, true)} that meet the constraint`;
  if (!classes) return `all ${nounFor(schema, parentClass, true)}`;
  return slotChains(schema, ...classes).length > 1 ? 'several paths are possible' : 'no path leads there';
}
