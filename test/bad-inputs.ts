import { gzipSync } from 'fflate';

const binary = (name) => `<Attribute name="${name}" type="Binary"/>`;
const table = (name, numbers) =>
  `<LocalDistribution attribute="${name}"><TabularCPD>${numbers}</TabularCPD></LocalDistribution>`;

/** Pets that wag only when they are fed. */
const pets = ({ arrows = '', rows = '1,1,\n2,0,', findings = '' } = {}) => `<PRM name="Pets" version="2">
  <RelationalSchema><Entities><Entity name="Pet">${binary('fed')}${binary('wags')}</Entity></Entities></RelationalSchema>
  <DependencyStructure><Dependency parent="Pet.fed" child="Pet.wags"/>${arrows}</DependencyStructure>
  <LocalDistributions>${table('Pet.wags', '1 0 0.2 0.8')}</LocalDistributions>
  ${rows && `<Data><Table class="Pet">\npet_id,fed,wags\n${rows}\n</Table></Data>`}<Findings>${findings}</Findings></PRM>`;
const COIN = 'variable coin { type discrete [2] { heads, tails }; }\nprobability (coin) { table 0.5, 0.5; }';

/**
 * Each is sent through every door. It fails on opening or on answering, unless it names a `query`, a `format` to save
 * as, or that it `learns`. The page has no way to send a query. `name` is `InputError` unless given.
 */
export const BAD_INPUTS = [
  { files: { 'empty.bif': '' }, message: 'empty.bif: The file is empty.' },
  {
    files: { 'word.bif': COIN.replace('0.5,', 'half,') },
    message: 'word.bif, line 2: expected a number but found "half".',
  },
  {
    files: { 'cut.bif.gz': gzipSync(Buffer.from(COIN)).slice(0, 40) },
    message: 'cut.bif.gz: The archive is damaged or cut short.',
  },
  {
    files: { 'secret.neta': '\x01\x02' },
    message: "secret.neta is in Netica's binary format, which Relata does not read. Save it from Netica as .dne.",
  },
  {
    files: { 'a.bif': COIN, 'b.bif': COIN },
    message: 'These are several models: a.bif and b.bif. Open one at a time.',
  },
  {
    files: { 'quote.csv': 'id,colour\n1,red\n2,"blue\n3,red\n' },
    message: 'quote.csv, line 3: a quotation mark is out of place or never closed.',
  },
  {
    files: { 'torn.sqlite': 'SQLite format 3\0'.padEnd(200, 'x') },
    message: 'torn.sqlite: SQLite reports: file is not a database.',
  },
  {
    files: { 'circle.prm.xml': pets({ arrows: '<Dependency parent="Pet.wags" child="Pet.fed"/>' }) },
    name: 'ModelError',
    message: 'There is a cycle: Pet[1].wags and Pet[1].fed depend on each other.',
  },
  {
    files: { 'cell.prm.xml': pets({ rows: '1,maybe,' }) },
    name: 'ModelError',
    message: 'Table Pet, row 1: fed is "maybe", which is none of its states (0 and 1).',
  },
  {
    files: {
      'impossible.prm.xml': pets({ findings: '<Finding attribute="Pet.wags" object="2" kind="state" state="1"/>' }),
    },
    name: 'ImpossibleEvidenceError',
    message: 'The evidence is impossible: Pet[2].fed = 0 and Pet[2].wags = 1 cannot hold together.',
  },
  {
    files: { 'blank.prm.xml': pets({ rows: '1,,\n2,,' }) },
    learns: true,
    message: 'There is nothing to learn from: every data cell is empty or ignored.',
  },
  { files: { 'dataless.prm.xml': pets({ rows: '' }) }, format: 'sqlite', message: 'The model has no data to export.' },
  ...[
    [{ targets: ['fed'] }, 'There is no variable "fed". Did you mean Pet.fed?'],
    [{ evidence: { 'Pet[9].fed': '1' } }, 'There is no variable "Pet[9].fed": Pet has no object "9".'],
    [{ evidence: { 'Pet[1].wags': 'often' } }, 'Pet[1].wags has no state "often". Its states are 0 and 1.'],
    [{ targets: 'Pet.fed' }, 'The query\'s "targets" must be a list of names.'],
  ].map(([query, message]) => ({ files: { 'pets.prm.xml': pets() }, query, message })),
];
