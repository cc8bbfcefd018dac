import { seededRandom } from '../src/engine/random.ts';
import { modelOf, prm } from './files.ts';

const attribute = (name, size, isHidden) =>
  `<Attribute name="${name}" type="Integer" description="0,${size - 1}" hidden="${Number(isHidden)}"/>`;

/** In each chain, y mostly copies x, and the model can only say so through `length` hidden attributes in a row. */
export function chained({ seed, length, size = 2, chains = 1, rows = 200, cpds = {} }) {
  const random = seededRandom(seed, 9);
  const below = (count) => Math.floor(random() * count);
  const paths = Array.from({ length: chains }, (_, c) => [
    `x${c}`,
    ...Array.from({ length }, (_, i) => `h${c}_${i}`),
    `y${c}`,
  ]);
  const pair = (x) => `${x},${random() < 0.85 ? x : below(size)}`;
  const data = Array.from({ length: rows }, (_, row) => [row, ...paths.map(() => pair(below(size)))].join());
  const attributes = paths.flat().map((name) => attribute(name, size, name[0] === 'h'));
  return modelOf(
    prm(
      `<Entities><Entity name="C">${attributes.join('')}</Entity></Entities>`,
      paths
        .flatMap((path) => path.slice(1).map((name, i) => `<Dependency parent="C.${path[i]}" child="C.${name}"/>`))
        .join(''),
      cpds,
      { C: [['c_id', ...paths.map((path) => `${path[0]},${path.at(-1)}`)].join(), ...data] },
    ),
  );
}

/** Viewers like the films of their own hidden kind nine times in ten, and others once in ten. */
export function twoSided({ seed, viewers, films, size = 2, density = 1 }) {
  const random = seededRandom(seed, 9);
  const keys = (length) => Array.from({ length }, (_, key) => key);
  const ratings = keys(viewers).flatMap((v) =>
    keys(films)
      .filter(() => random() < density)
      .map((f) => `${v},${f},${Number(random() < (v % size === f % size ? 0.9 : 0.1))}`),
  );
  const entities = ['V', 'F'].map((name) => `<Entity name="${name}">${attribute('kind', size, true)}</Entity>`);
  return modelOf(
    prm(
      `<Entities>${entities.join('')}</Entities><Relationships><Relationship name="r" foreign="V.pk,F.pk">${attribute('liked', 2, false)}</Relationship></Relationships>`,
      '<Dependency parent="V.kind" child="r.liked"/><Dependency parent="F.kind" child="r.liked"/>',
      {},
      { V: ['v_id', ...keys(viewers)], F: ['f_id', ...keys(films)], r: ['v_id,f_id,liked', ...ratings] },
    ),
  );
}
