import { combinations, randomRows } from './enumeration.ts';
import { prm } from './files.ts';

// Random small relational models, with their meaning worked out here from first principles and apart from the product.

const STATE_LISTS = [
  ['0', '1'],
  ['lo', 'hi'],
  ['2', '0', '5'],
  ['a', 'b', 'c'],
  ['0.5', '1.75', '1000.125'],
];

function aggregate(text, states, parents) {
  const [, kind, first, second] = /^(\w+)(?:\(([^,]+),?(.*)\))?$/.exec(text);
  const values = states.every((state) => !Number.isNaN(Number(state))) ? states.map(Number) : [...states.keys()];
  const sorted = parents.toSorted((a, b) => values[a] - values[b]);
  const count = (state) => parents.filter((parent) => parent === state).length;
  const sum = parents.reduce((total, parent) => total + values[parent], 0);
  const bestOf = (order) => [[...states.keys()].sort(order)[0]];
  if (kind === 'EXISTS') return [Number(count(states.indexOf(first)) > 0)];
  if (kind === 'FORALL') return [Number(count(states.indexOf(first)) === parents.length)];
  if (kind === 'COUNT') return [Math.min(Number(second), count(states.indexOf(first)))];
  if (kind === 'SUM') return [Math.min(Number(first), sum)];
  if (parents.length === 0) return [states.length];
  if (kind === 'AVG')
    return bestOf(
      (a, b) =>
        Math.abs(values[a] * parents.length - sum) - Math.abs(values[b] * parents.length - sum) ||
        values[b] - values[a],
    );
  if (kind === 'MODE') return bestOf((a, b) => count(b) - count(a) || a - b);
  return {
    MIN: [sorted[0]],
    MAX: [sorted.at(-1)],
    MEDIAN: [sorted[(sorted.length - 1) >> 1]],
    MIXTURE: parents,
    ONE: parents,
  }[kind];
}

export function randomSchema(dice) {
  const isUncertain = dice.random() < 0.4;
  const keysOf = (count) => Array.from({ length: count }, (_, i) => `k${i}`);
  const A = keysOf(1 + dice.below(2));
  const B = keysOf(isUncertain ? 2 + dice.below(A.length === 1 ? 3 : 1) : 1 + dice.below(A.length === 1 ? 6 : 3));
  const k = 1 + dice.below(Math.min(3, B.length));
  const pairs = A.flatMap((a) => B.map((b) => `${a},${b}`)).filter(() => isUncertain || dice.random() < 0.7);
  const objects = { A, B, r: pairs, '': [''] };
  const owner = new Map(B.map((b) => [b, dice.pick([...A, ''])]));
  const owners = dice.shuffle([
    dice.pick(['A', '']),
    'B',
    dice.pick(['A', 'A', '', B.length < 4 ? 'B' : 'A']),
    ...(isUncertain || pairs.length < 4 ? ['r'] : []),
  ]);
  const attributes = owners.map((of, i) => {
    const isExist = isUncertain && of === 'r';
    const states = isExist
      ? ['0', '1']
      : dice.pick(B.length > 3 && of === 'B' ? STATE_LISTS : STATE_LISTS.slice(0, of === 'r' ? 2 : 5));
    return { of, name: isExist ? 'exist' : `x${i}`, isExist, states, parents: [] };
  });
  const exist = attributes.find(({ isExist }) => isExist);
  const fullName = ({ of, name }) => (of ? `${of}.${name}` : name);
  const groundName = ({ of, name }, key) => (of ? `${of}[${key}].${name}` : name);

  const dependencies = attributes.flatMap((child, position) =>
    dice
      .some(attributes.slice(0, position), 0.7)
      .slice(0, 2)
      .map((parent) => {
        const isLinked = (a, b, world) =>
          pairs.includes(`${a},${b}`) && (!exist || world[groundName(exist, `${a},${b}`)] === 1);
        const mayCross = !exist || attributes.indexOf(exist) < position;
        const side = (key, of) => key.split(',')[of === 'A' ? 0 : 1];
        const crosses = [child.of, parent.of].sort().join('') === 'AB';
        let route = { reaches: (mine, theirs) => !child.of || !parent.of || mine === theirs };
        if (crosses && mayCross && dice.random() < 0.8)
          route = {
            reaches: (mine, theirs, world) =>
              child.of === 'A' ? isLinked(mine, theirs, world) : isLinked(theirs, mine, world),
            isOne: exist && k === 1 && child.of === 'A',
          };
        else if (crosses)
          route = {
            constraint: 'B.owner=A.pk',
            reaches: (mine, theirs) => (child.of === 'A' ? owner.get(theirs) === mine : owner.get(mine) === theirs),
          };
        else if (child.of === 'r' && parent.of)
          route = { reaches: (mine, theirs) => side(mine, parent.of) === theirs, isOne: true };
        else if (parent.of === 'r' && child.of) route = { reaches: (mine, theirs) => side(theirs, child.of) === mine };
        else if (child.of === 'B' && parent.of === 'B' && mayCross && dice.random() < 0.6) {
          const constraint = 'B.pk=r.b_id,r.a_id=r:next.a_id,r:next.b_id=B:peer.pk,B.pk!=B:peer.pk';
          route = {
            constraint,
            role: ':peer',
            reaches: (mine, theirs, world) =>
              mine !== theirs && A.some((a) => isLinked(a, mine, world) && isLinked(a, theirs, world)),
          };
        }
        const state = dice.pick(parent.states);
        const kinds = [
          'MIN',
          'MAX',
          'AVG',
          'AVG',
          'MODE',
          'MODE',
          'MEDIAN',
          'MIXTURE',
          `EXISTS(${state})`,
          `FORALL(${state})`,
          `COUNT(${state},2)`,
          ...(state.includes('.') ? [] : ['SUM(6)']),
        ];
        const aggregator = route.isOne && dice.random() < 0.6 ? 'ONE' : dice.pick(kinds);
        const cap = /(\d)\)$/.exec(aggregator)?.[1];
        const isOptional = !route.isOne && !aggregator.includes('(');
        const size = /^(COUNT|SUM)/.test(aggregator)
          ? Number(cap) + 1
          : aggregator.includes('(')
            ? 2
            : parent.states.length + Number(isOptional);
        child.parents.push({ parent, aggregator, size, ...route });
        const parentName = parent.of ? `${parent.of}${route.role ?? ''}.${parent.name}` : parent.name;
        return `<Dependency parent="${parentName}" child="${fullName(child)}" constraint="${route.constraint ?? ''}" aggregator="${aggregator.replace('ONE', '')}" optional="${Number(isOptional)}"/>`;
      }),
  );
  for (const attribute of attributes) {
    attribute.table = randomRows(
      dice,
      attribute.parents.reduce((rows, { size }) => rows * size, 1),
      attribute.states.length,
      attribute.isExist ? 0 : dice.pick([0, 0, 0.2]),
    );
  }
  const variables = attributes.flatMap((attribute) =>
    objects[attribute.of].map((key) => ({ attribute, key, name: groundName(attribute, key) })),
  );
  const data = Object.fromEntries(
    dice
      .some(
        variables.filter(({ attribute }) => attribute.of),
        0.25,
      )
      .map(({ attribute, name }) => [name, dice.below(attribute.states.length)]),
  );

  const declared = (of) =>
    attributes
      .filter((attribute) => attribute.of === of && !attribute.isExist)
      .map(({ name, states }) => `<Attribute name="${name}" type="Enumerated" description="${states}"/>`)
      .join('');
  const table = (of, header, extra = () => []) => {
    const own = attributes.filter((attribute) => attribute.of === of);
    return [
      [header, ...own.map(({ name }) => name)],
      ...objects[of].map((key) => [
        key,
        ...extra(key),
        ...own.map((attribute) => attribute.states[data[groundName(attribute, key)]] ?? ''),
      ]),
    ];
  };
  const xml = prm(
    `<Variables>${declared('')}</Variables><Entities><Entity name="A">${declared('A')}</Entity><Entity name="B"><Attribute name="owner" type="NotProbabilistic"/>${declared('B')}</Entity></Entities>
     <Relationships><Relationship name="r" foreign="A.pk,B.pk" type="${isUncertain ? 'n:k' : 'm:n'}" k="${k}">${declared('r')}</Relationship></Relationships>`,
    dependencies.join('\n'),
    Object.fromEntries(attributes.map((attribute) => [fullName(attribute), attribute.table.join(' ')])),
    { A: table('A', 'a_id'), B: table('B', 'b_id,owner', (key) => [owner.get(key)]), r: table('r', 'a_id,b_id') },
  );

  function chance({ attribute, key, name }, world) {
    const columns = attribute.parents.map(({ parent, aggregator, reaches }) =>
      aggregate(
        aggregator,
        parent.states,
        objects[parent.of]
          .filter((theirs) => reaches(key, theirs, world))
          .map((theirs) => world[groundName(parent, theirs)]),
      ),
    );
    const rows = combinations(columns.map(({ length }) => length)).map((picks) =>
      picks.reduce((row, pick, i) => row * attribute.parents[i].size + columns[i][pick], 0),
    );
    return (
      rows.reduce((sum, row) => sum + attribute.table[row * attribute.states.length + world[name]], 0) / rows.length
    );
  }

  /** Every world that meets the link constraints, with its probability given those. */
  function worlds() {
    const all = combinations(variables.map(({ attribute }) => attribute.states.length))
      .map((states) => Object.fromEntries(variables.map(({ name }, i) => [name, states[i]])))
      .filter(
        (world) => !exist || A.every((a) => B.filter((b) => world[groundName(exist, `${a},${b}`)] === 1).length === k),
      )
      .map((world) => ({
        states: world,
        weight: variables.reduce((product, variable) => product * chance(variable, world), 1),
      }));
    const total = all.reduce((sum, { weight }) => sum + weight, 0);
    return all.map(({ states, weight }) => ({ states, weight: weight / total }));
  }

  return {
    xml,
    variables,
    data,
    worlds,
    worldCount: variables.reduce((count, { attribute }) => count * attribute.states.length, 1),
  };
}
