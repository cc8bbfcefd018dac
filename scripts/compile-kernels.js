// Compiles the SIMD kernels and embeds them in a module, which loads alike in a worker, in Node and in a bundle.
import { writeFileSync } from 'node:fs';
import asc from 'assemblyscript/asc';

const folder = 'src/engine/kernels';
const flags = '-O3 --enable simd --runtime stub --noAssert --importMemory --noExportMemory --outFile kernels.wasm';

let binary;
const { error, stderr } = await asc.main([`${folder}/assembly/contract.ts`, ...flags.split(' ')], {
  writeFile: (_name, contents) => void (binary = contents),
});
if (error) {
  console.error(stderr.toString());
  process.exit(1);
}
const base64 = Buffer.from(binary).toString('base64');
writeFileSync(`${folder}/binary.generated.ts`, `export const KERNEL_BINARY: string = '${base64}';\n`);
