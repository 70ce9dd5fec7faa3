import { defineConfig } from 'vite';
import { aacModules } from './scripts/aac-plugin.js';
import { wasmKernels } from './scripts/wasm-plugin.js';

export default defineConfig({
  plugins: [wasmKernels(), aacModules()],
  publicDir: false,
  // Bundled, they load sooner than their many modules do.
  ssr: { noExternal: ['mediabunny', 'valibot', 'comlink'] },
  build: {
    ssr: true,
    outDir: 'dist/node',
    target: 'node20',
    reportCompressedSize: false,
    rolldownOptions: {
      checks: { bundlerTimings: false },
      input: {
        burin: 'src/cli/main.ts',
        index: 'src/index.ts',
        node: 'src/node.ts',
        thread: 'src/node/thread.ts',
      },
      output: {
        chunkFileNames: '[name]-[hash].js',
        banner: ({ name }) => (name === 'burin' ? '#!/usr/bin/env node' : ''),
      },
    },
  },
});
