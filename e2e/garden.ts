/** A small network, and its answers by enumeration. */
export const TABLES = {
  season: [0.5, 0.5],
  rain: [0.8, 0.2, 0.3, 0.7],
  hose: [0.6, 0.4],
  wet: [0.9, 0.1, 0.2, 0.8, 0.3, 0.7, 0, 1],
  slip: [1, 0, 0.4, 0.6],
};
const PARENTS = { season: [], rain: ['season'], hose: [], wet: ['rain', 'hose'], slip: ['wet'] };
export const NAMES = Object.keys(TABLES);

export const GARDEN = `<BIF VERSION="0.3"><NETWORK><NAME>garden</NAME>${NAMES.map(
  (name) => `<VARIABLE><NAME>${name}</NAME><OUTCOME>0</OUTCOME><OUTCOME>1</OUTCOME></VARIABLE>
  <DEFINITION><FOR>${name}</FOR>${PARENTS[name].map((parent) => `<GIVEN>${parent}</GIVEN>`).join('')}<TABLE>${TABLES[name].join(' ')}</TABLE></DEFINITION>`,
).join('')}</NETWORK></BIF>`;

export function worlds(weigh = () => 1, tables = TABLES) {
  const all = Array.from({ length: 32 }, (_, code) => {
    const world = Object.fromEntries(NAMES.map((name, i) => [name, (code >> i) & 1]));
    const cellOf = (name) => [...PARENTS[name], name].reduce((cell, member) => 2 * cell + world[member], 0);
    return { ...world, p: NAMES.reduce((product, name) => product * tables[name][cellOf(name)], Number(weigh(world))) };
  });
  const total = all.reduce((sum, { p }) => sum + p, 0);
  return all.map((world) => ({ ...world, p: world.p / total }));
}

export const chance = (holds, weigh, tables) =>
  worlds(weigh, tables).reduce((sum, world) => sum + (holds(world) ? world.p : 0), 0);

/** The bar of `name` = 1 must show its chance in the worlds as `weigh` weighs them. */
export const expectPosterior = (editor, name, weigh) =>
  editor.expectChance(
    name,
    '1',
    chance((w) => w[name], weigh),
  );
