const binary = (name: string): string => `<Attribute name="${name}" type="Binary"/>`;
const plain = (name: string): string => `<Attribute name="${name}" type="NotProbabilistic"/>`;
const table = (name: string, values: string): string =>
  `<LocalDistribution attribute="${name}"><TabularCPD>${values}</TabularCPD></LocalDistribution>`;

/** `rain` and `wet` have no bearing on the sales, unless `isTied` makes `wet` a parent of every one. */
export const shopXml = (name: string, isTied = false): string => `<PRM name="${name}" version="1">
  <RelationalSchema>
    <Variables>${['rain', 'wet'].map(binary).join('')}</Variables>
    <Entities><Entity name="Sale">
      ${['big', 'paid'].map(binary).join('')}${['customer', 'time', 'amount', 'remark'].map(plain).join('')}
    </Entity></Entities>
  </RelationalSchema>
  <DependencyStructure>
    <Dependency parent="rain" child="wet"/><Dependency parent="Sale.big" child="Sale.paid"/>
    ${isTied ? '<Dependency parent="wet" child="Sale.big"/>' : ''}
  </DependencyStructure>
  <LocalDistributions>
    ${table('rain', '0.7 0.3')}${table('wet', '0.9 0.1 0.2 0.8')}
    ${table('Sale.big', isTied ? '0.6 0.4 0.4 0.6' : '0.6 0.4')}${table('Sale.paid', '0.9 0.1 0.3 0.7')}
  </LocalDistributions>
</PRM>`;

/** About 100 bytes a row. `paid` is empty in every tenth row, from the first. */
export function salesCsv(count: number): string {
  const rows = Array.from({ length: count }, (_, row) =>
    [
      row + 1,
      row % 2,
      row % 10 === 0 ? '' : Number(row % 3 === 0),
      `customer ${(row * 7919) % 40_000}`,
      new Date(1.7e12 + row * 61_000).toISOString(),
      ((row * 104_729) % 100_000) / 100,
      `order ${row.toString(36)} was packed and sent from bay ${row % 17}`,
    ].join(),
  );
  return ['sale_id,big,paid,customer,time,amount,remark', ...rows].join('\n');
}
