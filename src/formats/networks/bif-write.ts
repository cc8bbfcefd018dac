import { statesOfCell } from '../../engine/tensor/strides.ts';
import type { Model } from '../../model/model.ts';
import { numberRows } from '../text/xml.ts';
import { exportedNetwork, identifier } from './exported.ts';
import { nameAndComment, nodeProperties } from './properties.ts';

// BIF has no standard. This is the part that aGrUM's grammar and pgmpy's reader both accept: bare ASCII words, no quotes.

const KEYWORDS = /^(network|property|type|discrete|default|table)$/;
/** pgmpy looks for these anywhere in the text, even inside a name. Both readers heed letter case. */
const MISLEADING = /variable|probability|(table|default)(?=[\deE-])/g;
/** What would end a property early, or pass for a comment, a keyword, markup or a formula inside it. */
const UNSAFE = /[^\x20-\x7e]|[";{}=<>+]|\/(?=[/*])|v(?=ariable)|p(?=robability|roperty)/g;

const capitalised = (word: string): string => word[0].toUpperCase() + word.slice(1);
const withoutKeywords = (word: string): string => word.replace(KEYWORDS, capitalised).replace(MISLEADING, capitalised);

const spellName = (text: string, prefix = 'n'): string =>
  withoutKeywords(/^[A-Za-z_][\w-]*$/.test(text) ? text : identifier(text, prefix));
const spellState = (text: string): string => (/^-?\d+$/.test(text) ? text : spellName(text, 's'));

export function writeBif(model: Model, report: string[]): string {
  const { nodes, table } = exportedNetwork(model, { name: spellName, state: spellState, needsTwoStates: true }, report);
  const properties = (list: readonly string[]): string => list.map((property) => `  property ${property};\n`).join('');
  const variables = nodes.map(
    (node) =>
      `variable ${node.name} {\n  type discrete [ ${node.states.length} ] { ${node.states.join(', ')} };\n${properties(nodeProperties(node, UNSAFE))}}\n`,
  );
  const tables = nodes.map((node) => {
    const sizes = node.parents.map(({ states }) => states.length);
    const head = (row: number): string =>
      sizes.length === 0
        ? 'table'
        : `(${statesOfCell(sizes, row)
            .map((state, i) => node.parents[i].states[state])
            .join(', ')})`;
    const rows = numberRows(table(node), node.states.length, ', ').map(
      (numbers, row) => `  ${head(row)} ${numbers};\n`,
    );
    const given = sizes.length > 0 ? ` | ${node.parents.map(({ name }) => name).join(', ')}` : '';
    return `probability ( ${node.name}${given} ) {\n${rows.join('')}}\n`;
  });
  const name = spellName(model.name);
  return `network ${name} {\n${properties(nameAndComment(model, name, UNSAFE))}}\n${variables.join('')}${tables.join('')}`;
}
