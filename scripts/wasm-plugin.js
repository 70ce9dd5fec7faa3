// A Vite plugin: `import binary from '../kernels/name.ts?wasm'` gives the compiled AssemblyScript.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';

const FLAGS = ['-O3', '--enable', 'simd', '--runtime', 'stub', '--noAssert', '--use', 'abort='];
const CACHE = fileURLToPath(new URL('../node_modules/.cache/kernels', import.meta.url));

/** The kernel's file and every file that it imports. */
function sourcesOf(path, found = new Set()) {
  if (found.has(path)) return found;
  found.add(path);
  for (const [, name] of readFileSync(path, 'utf8').matchAll(/from '(\.[^']+)'/g)) {
    sourcesOf(join(dirname(path), `${name}.ts`), found);
  }
  return found;
}

async function compileTo(cached, path) {
  mkdirSync(CACHE, { recursive: true });
  const { main } = await import('assemblyscript/asc');
  const partial = `${cached}.${process.pid}.wasm`;
  const { error, stderr } = await main([relative('.', path), '-o', partial, ...FLAGS]);
  if (error) throw new Error(`${path} does not compile:\n${stderr}`);
  renameSync(partial, cached);
}

/** Workers are bundled side by side, and several may ask for one kernel at once. */
const compiling = new Map();

async function compile(path, sources) {
  const hash = createHash('sha256').update(FLAGS.join());
  for (const source of sources) hash.update(readFileSync(source));
  const cached = join(CACHE, `${hash.digest('hex')}.wasm`);
  if (!existsSync(cached) && !compiling.has(cached)) compiling.set(cached, compileTo(cached, path));
  await compiling.get(cached);
  return readFileSync(cached);
}

export function wasmKernels() {
  return {
    name: 'wasm-kernels',
    enforce: 'pre',
    async load(id) {
      if (!id.endsWith('.ts?wasm')) return null;
      const path = id.slice(0, -'?wasm'.length);
      const sources = sourcesOf(path);
      for (const source of sources) this.addWatchFile(source);
      const base64 = (await compile(path, sources)).toString('base64');
      return `export default Uint8Array.from(atob('${base64}'), (byte) => byte.charCodeAt(0));`;
    },
  };
}
