import { seededRandom, type Random } from '../src/engine/random.ts';
import { openFiles } from '../src/formats/open.ts';
import type { Model } from '../src/model/model.ts';
import { answerQuery } from '../src/reasoner/answer.ts';

type Rows = number[][];

/** Parts with a shared cause, as XML: the kind of model on which chains settle in one mode and stay. */
export class PartsModel {
  private readonly attributes = { Variables: [] as string[], Part: [] as string[], touches: [] as string[] };
  private readonly dependencies: string[] = [];
  private readonly cpds = new Map<string, Rows>();
  readonly tables = new Map<string, string[]>();
  readonly evidence: Record<string, string> = {};

  /** A parent is a name, or the attributes of a dependency. */
  add(fullName: string, parents: readonly string[], rows: Rows): void {
    const [name, owner = 'Variables'] = fullName.split('.').reverse();
    const type = `type="Integer" description="0,${rows[0].length - 1}"`;
    this.attributes[owner as 'Part'].push(`<Attribute name="${name}" ${type}/>`);
    for (const parent of parents)
      this.dependencies.push(
        `<Dependency child="${fullName}" ${parent.includes('=') ? parent : `parent="${parent}"`}/>`,
      );
    this.setRows(fullName, rows);
  }

  setRows(fullName: string, rows: Rows): void {
    this.cpds.set(fullName, rows);
  }

  /** Observes something of every two parts, which leaves no narrow way to eliminate them. */
  touchAll(count: number, chances: readonly number[], isRubbing: () => boolean = () => false): void {
    const ends = ['a', 'b'].map((end) => `parent="Part.weak" constraint="touches.${end}=Part.pk"`);
    this.add('touches.rubs', ends, chances.map(binary));
    const pairs = range(count).flatMap((a) => range(a).map((b) => `${a},${b},${Number(isRubbing())}`));
    this.tables.set('touches', ['a,b,rubs', ...pairs]);
  }

  async open(): Promise<Model> {
    const { Variables, Part, touches } = this.attributes;
    const links = `<Relationship name="touches" foreign="Part.pk:a,Part.pk:b">${touches.join('')}</Relationship>`;
    const cpds = [...this.cpds].map(
      ([name, rows]) =>
        `<LocalDistribution attribute="${name}"><TabularCPD>${rows.flat().join(' ')}</TabularCPD></LocalDistribution>`,
    );
    const xml = `<PRM name="parts" version="1"><RelationalSchema><Variables>${Variables.join('')}</Variables>
      <Entities><Entity name="Part">${Part.join('')}</Entity></Entities>
      <Relationships>${touches.length > 0 ? links : ''}</Relationships></RelationalSchema>
      <DependencyStructure>${this.dependencies.join('')}</DependencyStructure>
      <LocalDistributions>${cpds.join('')}</LocalDistributions></PRM>`;
    const texts = [['parts.prm.xml', xml], ...[...this.tables].map(([name, rows]) => [`${name}.csv`, rows.join('\n')])];
    const files = texts.map(([path, text]) => ({ path, bytes: new TextEncoder().encode(text) }));
    return (await openFiles(files)).model;
  }
}

export const range = (count: number): number[] => [...new Array(count).keys()];
export const binary = (p: number): number[] => [1 - p, p];

const nearCopy = (size: number, slip: number): Rows =>
  range(size).map((from) => range(size).map((to) => (from === to ? 1 - slip * (size - 1) : slip)));

/**
 * A random mix of a rare cause, near-copies, hubs, aggregates and dense ties. The cause's prior is then set against
 * the evidence, so that each of its states keeps a fair share of the posterior, and no mode can be missed unnoticed.
 */
export async function hardModel(seed: number): Promise<{ model: Model; evidence: Record<string, string> }> {
  const random = seededRandom(seed);
  const pick = <Item>(items: readonly Item[]): Item => items[Math.floor(random() * items.length)];
  const slip = (): number => pick([0, 1e-7, 1e-5, 1e-3]);
  const parts = new PartsModel();
  const [count, size] = [pick([11, 12, 13]), pick([2, 2, 3])];

  parts.add('cause', [], [range(size).map(() => 1 / size)]);
  const copies = ['cause', 'relay', 'batch'].slice(0, pick([1, 2, 3]));
  copies.slice(1).forEach((name, i) => parts.add(name, [copies[i]], nearCopy(size, slip())));
  const hasSecondHub = random() < 0.3;
  if (hasSecondHub) parts.add('site', [], [binary(0.3)]);
  const [low, high] = [pick([0.001, 0.02, 0.1]), pick([0.8, 0.95, 0.995])];
  const weakness = [low, high, 0.5].slice(0, size).flatMap((p) => (hasSecondHub ? [p, pick([p, 1 - p, 0.97])] : [p]));
  parts.add('Part.weak', [copies.at(-1)!, ...(hasSecondHub ? ['site'] : [])], weakness.map(binary));
  const isWorn = random() < 0.4;
  if (isWorn) parts.add('Part.worn', ['Part.weak'], nearCopy(2, slip()));
  parts.add('Part.fails', [isWorn ? 'Part.worn' : 'Part.weak'], [pick([0.1, 0.4]), pick([0.65, 0.9])].map(binary));
  const failing = pick([0.5, 0.8, 1]);
  parts.tables.set('Part', ['part_id,fails', ...range(count).map((id) => `${id},${Number(random() < failing)}`)]);

  if (random() < 0.8) {
    const ties = [
      [0.01, 0.01, 0.01, 0.011],
      [0.3, 0.33, 0.33, 0.36],
      [0.1, 0.4, 0.4, 0.1],
      [0.02, 0.7, 0.7, 0.02],
    ];
    const rubbing = pick([0, 0, 0.2]);
    parts.touchAll(count, pick(ties), () => random() < rubbing);
  }
  if (random() < 0.5) addAggregate(parts, random, count);

  const { evidence } = parts;
  const { cause } = (await answerQuery(await parts.open(), { evidence, method: 'exact', targets: ['cause'] }))
    .posteriors;
  const prior = Object.values(cause).map((p) => (0.2 + random()) / (p || 1));
  parts.setRows('cause', [prior.map((weight) => weight / prior.reduce((a, b) => a + b))]);
  return { model: await parts.open(), evidence };
}

function addAggregate(parts: PartsModel, random: Random, count: number): void {
  const cap = 2 + Math.floor(random() * (count - 4));
  const aggregator = [`COUNT(1,${cap})`, `COUNT(1,${cap})`, 'MODE', 'AVG', 'FORALL(1)'][Math.floor(random() * 5)];
  const states = aggregator.startsWith('COUNT') ? cap + 1 : 2;
  const leak = [0, 1e-9, 1e-4][Math.floor(random() * 3)];
  const sought = random() < 0.7 ? states - 1 : Math.floor(random() * states);
  const rows = range(states).map((state) => binary(state === sought ? 1 - leak : leak));
  parts.add('outage', [`parent="Part.weak" aggregator="${aggregator}"`], rows);
  parts.evidence.outage = '1';
}
